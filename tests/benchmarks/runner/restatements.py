"""
Turns a tame program, whose answer is known, into a numerically hard one with the same answer. Every number stays
exact, since factors are powers of two or small multiples of them.
"""

from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass
from math import inf
from random import Random

from .program import INFINITE_FROM, Arc, Program, Row

LARGEST_EXPONENT = 30  # 2^30 is about 1e9.


@dataclass
class Restatement:
    program: Program
    objective_factor: float = 1
    keeps_answer: bool = True


def extreme_scales(random: Random, tame: Program, status: str) -> Restatement:
    restated = Restatement(deepcopy(tame))
    changes: list[Callable[[Random, Restatement], None]] = [_scale_objective, _scale_all_flows, _add_huge_part]
    changes += [_scale_one_node, _scale_one_arc, _scale_everything, _scale_everything]
    if tame.rows:
        changes += [_scale_one_row, _scale_all_rows]

    # A penalised arc could make the model feasible, and a shortfall beside a huge flow is within any tolerance.
    if status != "infeasible":
        changes += [_add_penalties, _add_penalties, _pass_huge_flow]
    random.choice(changes)(random, restated)
    return restated


def huge_bounds(random: Random, tame: Program, status: str) -> Restatement:
    program = deepcopy(tame)
    sizes = random.choice([[1e20], [1e30], [_far(random)], [_far(random)], [_far(random) for _ in range(3)] + [1e20]])
    share = random.choice([1, 1, 0.5])
    for _ in range(random.choice([0, 1, 3])):
        arcs = [random.randrange(len(program.arcs)) for _ in range(random.randint(1, 4))]
        program.rows.append(Row(-inf, inf, [(arc, random.choice([1, 1, -1, 2, 0.5])) for arc in arcs]))
    bounded: list[Arc | Row] = [*program.arcs, *program.rows]
    for item in bounded:
        if item.lower == -inf and random.random() < share:
            item.lower = -random.choice(sizes)
        if item.upper == inf and random.random() < share:
            item.upper = random.choice(sizes)
    return Restatement(program, keeps_answer=status != "unbounded" or min(sizes) >= INFINITE_FROM)


def _far(random: Random) -> float:
    return 10.0 ** random.randint(7, 19)


def _unit(random: Random) -> float:
    exponent = random.choice([LARGEST_EXPONENT, random.randint(1, LARGEST_EXPONENT)])
    return 2.0 ** random.choice([exponent, -exponent])


def _factor(random: Random) -> float:
    """For what is only ever multiplied. A solver's own scaling by powers of two cannot undo it exactly."""
    return _unit(random) * random.choice([8, 5, 7]) / 8


def _scale_objective(random: Random, restated: Restatement) -> None:
    factor, program = _factor(random), restated.program
    restated.objective_factor *= factor
    for arc in program.arcs:
        arc.cost *= factor
    program.products = [(first, second, value * factor) for first, second, value in program.products]


def _scale_row(row: Row, factor: float) -> None:
    row.lower *= factor
    row.upper *= factor
    row.terms = [(arc, value * factor) for arc, value in row.terms]


def _scale_one_row(random: Random, restated: Restatement) -> None:
    _scale_row(random.choice(restated.program.rows), _factor(random))


def _scale_all_rows(random: Random, restated: Restatement) -> None:
    for row in restated.program.rows:
        _scale_row(row, _factor(random))


def _scale_flows(program: Program, units: list[float]) -> None:
    """Multiplies each flow by its unit, everywhere but at the nodes."""
    for arc, unit in zip(program.arcs, units):
        arc.lower *= unit
        arc.upper *= unit
        arc.cost /= unit
    for row in program.rows:
        row.terms = [(arc, value / units[arc]) for arc, value in row.terms]
    program.products = [(i, j, value / units[i] / units[j]) for i, j, value in program.products]


def _scale_nodes(program: Program, units: list[float]) -> None:
    """An arc's flow is in its tail's unit, and its gain converts that to its head's."""
    program.supplies = [supply * unit for supply, unit in zip(program.supplies, units)]
    for arc in program.arcs:
        arc.gain *= units[arc.head] / units[arc.tail]
    _scale_flows(program, [units[arc.tail] for arc in program.arcs])


def _is_outside_network(arc: Arc) -> bool:
    return arc.tail == arc.head and arc.gain == 1


def _scale_all_flows(random: Random, restated: Restatement) -> None:
    _scale_nodes(restated.program, [_unit(random)] * len(restated.program.supplies))


def _scale_one_node(random: Random, restated: Restatement) -> None:
    units = [1.0] * len(restated.program.supplies)
    units[random.randrange(len(units))] = _unit(random)
    _scale_nodes(restated.program, units)


def _scale_one_arc(random: Random, restated: Restatement) -> None:
    """An arc of the network gets a tail of its own, which a free arc feeds in the new unit."""
    program, unit = restated.program, _unit(random)
    chosen = random.choice(program.arcs)
    if not _is_outside_network(chosen):
        program.arcs.append(Arc(chosen.tail, program.add_node(), -inf, inf, 0, unit))
        chosen.tail = program.arcs[-1].head
        chosen.gain /= unit
    _scale_flows(program, [unit if arc is chosen else 1 for arc in program.arcs])


def _scale_everything(random: Random, restated: Restatement) -> None:
    program = restated.program
    units = [_unit(random) for _ in program.supplies]
    _scale_nodes(program, units)
    _scale_flows(program, [_unit(random) / units[arc.tail] if _is_outside_network(arc) else 1 for arc in program.arcs])
    _scale_all_rows(random, restated)
    _scale_objective(random, restated)


def _add_penalties(random: Random, restated: Restatement) -> None:
    """Arcs that cost far more than a tame model's prices, between nodes or to relax a row."""
    program = restated.program
    penalty = program.sense * 10.0 ** random.randint(9, 15)
    for _ in range(random.randint(1, 4)):
        tail, head = (random.randrange(len(program.supplies)) for _ in range(2))
        if tail == head and program.rows:
            random.choice(program.rows).terms.append((len(program.arcs), random.choice([1, -1])))
        program.arcs.append(Arc(tail, head, 0, random.choice([inf, 100]), penalty))


def _add_huge_flow(random: Random, program: Program, through: int) -> None:
    amount = 10.0 ** random.randint(6, 12)
    program.arcs.append(Arc(program.add_node(amount), through, 0, inf, 0))
    program.arcs.append(Arc(through, program.add_node(-amount), 0, random.choice([inf, 2 * amount]), 0))


def _add_huge_part(random: Random, restated: Restatement) -> None:
    _add_huge_flow(random, restated.program, through=restated.program.add_node())


def _pass_huge_flow(random: Random, restated: Restatement) -> None:
    _add_huge_flow(random, restated.program, through=random.randrange(len(restated.program.supplies)))
