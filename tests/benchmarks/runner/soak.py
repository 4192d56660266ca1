"""Solves seeded random models of every class, under varied options, and compares each with HiGHS or Ipopt."""

import argparse
import csv
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from . import workspace
from .comparison import TOLERANCE
from .random_models import CLASSES, random_model
from .solvers import Peers, Run
from .workspace import RunnerError

CHUNK = 500
SETTINGS = (
    "",
    "method = barrier",
    "method = active-set\npresolve = false",
    "",
    "method = active-set\nworking_matrix = product-form\ncycles = explicit\nphase1 = infeasibilities",
    "method = active-set\nline_search = bertsekas\nblocking_control = true\ndirection = truncated-newton",
    "cycles = adaptive\nbasic_slacks = true\ndirection = quasi-newton",
)
SECOND_OPINIONS = {"highs-simplex": ("clp-primal", "clp-dual"), "ipopt-adaptive": ("ipopt-widened", "ipopt-precise")}


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/soak", description=__doc__)
    parser.add_argument("--each", type=int, default=10_000, metavar="N", help="models per class (default: 10000)")
    parser.add_argument("--first", type=int, default=0, metavar="SEED", help="the first seed (default: 0)")
    parser.add_argument("--only", action="append", choices=list(CLASSES), help="run this class alone")
    parser.add_argument("--noxcb", type=Path, metavar="FILE", help="use this executable and publish none")
    options = parser.parse_args()
    total: Counter[str] = Counter()
    try:
        peers = Peers(workspace.build_peers())
        noxcb = options.noxcb.resolve() if options.noxcb else workspace.publish_noxcb()
        seeds = range(options.first, options.first + options.each)
        for kind in options.only or CLASSES:
            counts: Counter[str] = Counter()
            for start in range(0, len(seeds), CHUNK):
                counts += _compare(kind, seeds[start : start + CHUNK], noxcb, peers)
            print(f"{kind}: {_summary(counts)}", flush=True)
            total += counts
    except RunnerError as error:
        workspace.note(f"error: {error}")
        return 2
    print(f"{total.total()} models: {_summary(total)}")
    return 1 if total["disagree"] else 0


def _summary(counts: Counter[str]) -> str:
    return ", ".join(f"{count} {outcome}" for outcome, count in sorted(counts.items()))


def _compare(kind: str, seeds: range, noxcb: Path, peers: Peers) -> Counter[str]:
    with tempfile.TemporaryDirectory() as folder:
        models = [Path(folder, f"{kind}-{seed}.dat") for seed in seeds]
        for seed, model in zip(seeds, models):
            model.write_text(random_model(kind, seed), encoding="utf-8")
            model.with_suffix(".tol").write_text(SETTINGS[seed % len(SETTINGS)], encoding="utf-8")
        table = Path(folder, "results.csv")
        command: list[str | Path] = [noxcb, "batch", *models, "--csv", table, "--time-limit", "10"]
        subprocess.run(command, stdout=subprocess.DEVNULL, check=False)
        results = csv.DictReader(table.read_text(encoding="utf-8").splitlines())
        ours = [Run("noxcb", row["status"], float(row["objective"]) if row["objective"] else None) for row in results]
        theirs = peers.solve_all(CLASSES[kind][1], models)
        return Counter(_judge(model, mine, other, peers) for model, mine, other in zip(models, ours, theirs))


def _judge(model: Path, mine: Run, other: Run, peers: Peers) -> str:
    """The first peer is sometimes the one at fault, so another is asked before a model is kept as a disagreement."""
    if _agrees(mine, other):
        return mine.status
    opinions = [other, *(peers.solve(peer, model, time_limit=10) for peer in SECOND_OPINIONS[other.solver])]
    if any(_agrees(mine, opinion) for opinion in opinions):
        return "settled by a second peer"
    kept = workspace.OUT / "soak"
    kept.mkdir(exist_ok=True)
    for file in (model, model.with_suffix(".tol")):
        shutil.copy(file, kept)
    answers = ", ".join(f"{run.solver} {run.status} {run.objective}" for run in [mine, *opinions])
    workspace.note(f"{kept / model.name}: {answers}")
    return "disagree" if not mine.concluded or any(run.concluded for run in opinions) else "unsolved by the peers"


def _agrees(mine: Run, other: Run) -> bool:
    if mine.objective is None or other.objective is None:
        return mine.concluded and mine.status in other.status.split(" or ")
    return abs(mine.objective - other.objective) <= TOLERANCE * max(1.0, abs(other.objective))


if __name__ == "__main__":
    sys.exit(main())
