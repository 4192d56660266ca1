"""Rewrites data/eio-upc/reference.csv with the optima that outside solvers find. Noxcb only generates the models."""

import argparse
import csv
import sys
import tempfile
from pathlib import Path

from . import workspace
from .comparison import LOCAL_OPTIMUM_TOLERANCE
from .solvers import Peers, Run
from .workspace import RunnerError

ACCURACY = 5e-8
TIME_LIMIT = 1800.0

# HiGHS's active-set method for quadratic programs stalls on larger models.
MOST_ARCS_FOR_HIGHS_QP = 2000


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/reference", description=__doc__)
    parser.add_argument("--noxcb", type=Path, metavar="FILE", help="generate with this executable and publish none")
    parser.add_argument("names", nargs="*", metavar="NAME", help="renew these problems alone (default: all)")
    options = parser.parse_args()
    noxcb: Path | None = options.noxcb
    try:
        peers = Peers(workspace.build_peers())
        with tempfile.TemporaryDirectory() as folder:
            executable = workspace.find_noxcb(noxcb)
            models = workspace.generate(executable, Path(folder), options.names)
            lines = [_reference_line(peers, model) for model in models]
    except RunnerError as error:
        workspace.note(f"error: {error}")
        return 1

    path = workspace.ROOT / "data/eio-upc/reference.csv"
    header, *earlier = csv.reader(path.read_text(encoding="utf-8").splitlines())
    with open(path, "w", encoding="utf-8", newline="") as file:
        latest = {line[0]: line for line in earlier + lines}
        csv.writer(file, lineterminator="\n").writerows([header, *sorted(latest.values())])
    return 0


def _reference_line(peers: Peers, model: Path) -> list[str]:
    description = peers.describe(model)
    run = peers.solve("clp-dual" if description.linear else "ipopt-precise", model, TIME_LIMIT)
    if run.objective is None:
        raise RunnerError(f"{model.name}: {run.solver} ended with '{run.status}'")

    errors = {} if run.error is None else {"the tangent's bound": run.error}
    if description.linear:
        errors |= _second_opinion(run.objective, peers.solve("highs-simplex", model, TIME_LIMIT))
    elif "highs-qp" in description.peers and description.arcs <= MOST_ARCS_FOR_HIGHS_QP:
        errors |= _second_opinion(run.objective, peers.solve("highs-qp", model, time_limit=10))

    evidence = ", ".join(f"{error:.0e} from {source}" for source, error in errors.items())
    workspace.note(f"{model.name}: {run.objective:.12g} in {run.seconds:.2f} s; {evidence}")
    if description.convex and max(errors.values(), default=1.0) > ACCURACY:
        raise RunnerError(f"{model.name}: the value is not confirmed to {ACCURACY:g}")

    # The heads bend the hydro-only objective too little to part its optima; the sextic one has many.
    tolerance = "" if description.convex or model.name.startswith("11") else str(LOCAL_OPTIMUM_TOLERANCE)
    return [model.name, f"{run.objective:.12g}", tolerance, "clp" if description.linear else "ipopt"]


def _second_opinion(objective: float, other: Run) -> dict[str, float]:
    if other.objective is None:
        return {}
    return {other.solver: abs(other.objective - objective) / max(1.0, abs(objective))}


if __name__ == "__main__":
    sys.exit(main())
