"""Writes the benchmark's models with nonlinear side rows: three EIO/UPC problems and a water network."""

import json
import random
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from . import workspace

GROUP = "nonlinear-rows"
PROBLEMS = ("22ggeb4321", "20gged4141", "20gotd3121")

# A term a·x gains this share of |a|·x by the time that the arc is full.
BEND = 0.5

# The water network's side in junctions, its wells, and the flow in l/s below which a pipe's loss turns linear.
SIDE, WELLS, LAMINAR_FLOW = 60, 60, 0.1


def models(noxcb: Path, folder: Path, seed: int) -> Iterator[tuple[str, Path]]:
    """Yields each model's label and file."""
    suffix = f" seed {seed}" if seed != 0 else ""
    for name in PROBLEMS:
        (file,) = workspace.generate(noxcb, folder / f"{name}h{suffix}", [name, "--seed", str(seed)])
        file.write_text(bend_rows(file.read_text(encoding="utf-8"), _spread_flows(noxcb, file)), encoding="utf-8")
        yield f"{name} bent{suffix}", file
    file = folder / f"water{suffix}.dat"
    file.write_text(water_network(random.Random(seed)), encoding="utf-8")
    yield f"water network{suffix}", file


def bend_rows(text: str, flows: list[float]) -> str:
    """Adds a square to each term. Both bounds of a row move by what it gains at these flows, which stay feasible."""
    lines = [line.split() for line in text.splitlines()]
    capacities = [float(fields[4]) for fields in lines if fields[0] == "a"]
    gains: dict[str, float] = defaultdict(float)
    squares = []
    for _, row, arc, coefficient in (fields for fields in lines if fields[0] == "t"):
        factor = float(f"{BEND * abs(float(coefficient)) / max(1, capacities[int(arc) - 1]):.4g}")
        gains[row] += factor * flows[int(arc) - 1] ** 2
        squares.append(f"h {row} {arc} {factor}*x^2")
    for fields in (fields for fields in lines if fields[0] == "r"):
        fields[2:] = (repr(float(bound) + gains[fields[1]]) for bound in fields[2:])
    return "\n".join([*(" ".join(fields) for fields in lines), *squares, ""])


def water_network(stream: random.Random) -> str:
    """A square grid of pipes, whose Darcy-Weisbach head losses add up to zero round each block.

    The wells' outputs are chosen, at a cost that rises with each one's drawdown, within the pipes' limits.
    """
    junctions = [(i, j) for i in range(SIDE) for j in range(SIDE)]
    numbers = {junction: number for number, junction in enumerate(junctions, start=1)}
    pipes = [(end, other) for end in junctions for other in ((end[0] + 1, end[1]), (end[0], end[1] + 1))]
    arcs = {pipe: arc for arc, pipe in enumerate((pipe for pipe in pipes if pipe[1] in numbers), start=1)}
    resistances = {pipe: round(stream.uniform(0.5, 2), 3) for pipe in arcs}
    demands = [stream.randint(0, 4) for _ in junctions]
    aquifer, share = len(junctions) + 1, sum(demands) / WELLS
    lines = [f"p min {aquifer} {len(arcs) + WELLS}", f"n {aquifer} {sum(demands)}"]
    lines += [f"n {number} {-demand}" for number, demand in enumerate(demands, start=1)]
    lines += [f"a {numbers[tail]} {numbers[head]} {-0.7 * share:.1f} {0.7 * share:.1f} 0" for tail, head in arcs]
    for arc, junction in enumerate(stream.sample(junctions, WELLS), start=len(arcs) + 1):
        lines.append(f"a {aquifer} {numbers[junction]} 0 {4 * share:.1f} {stream.uniform(1, 3):.3f}")
        lines.append(f"q {arc} {arc} {0.2 / share:.3g}")
    for row, (i, j) in enumerate(((i, j) for i, j in junctions if max(i, j) < SIDE - 1), start=1):
        lines.append(f"r {row} 0 0")
        corners = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)]
        for start, end in zip(corners, [*corners[1:], corners[0]]):
            pipe, sign = ((start, end), 1) if start < end else ((end, start), -1)
            lines.append(f"h {row} {arcs[pipe]} {sign * resistances[pipe]}*x*sqrt(x^2+{LAMINAR_FLOW**2:.3g})")
    return "\n".join([*lines, ""])


def _spread_flows(noxcb: Path, file: Path) -> list[float]:
    """The feasible flows of least squares, which are unique and so do not depend on the solver's path."""
    lines = [line.split() for line in file.read_text(encoding="utf-8").splitlines()]
    kept = [" ".join([*fields[:5], "0"] if fields[0] == "a" else fields) for fields in lines if fields[0] in "pnart"]
    spread, result = file.with_name("spread.min"), file.with_name("spread.json")
    spread.write_text("\n".join([*kept, "e * x^2", ""]), encoding="utf-8")
    workspace.run([noxcb, "solve", spread, "--json", result])
    flows: list[float] = json.loads(result.read_text(encoding="utf-8"))["flows"]
    return flows
