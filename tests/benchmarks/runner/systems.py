"""Compares Maphli's schedules with HiGHS's, on an integer program that is written apart."""

import argparse
import json
import math
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from . import random_systems, system_program, system_tables, workspace
from .integer_program import Answer
from .solvers import CONCLUSIONS
from .workspace import RunnerError

KEPT = workspace.OUT / "systems"
TOLERANCE = 2e-6
PEER_SECONDS = 10


def main() -> int:
    options = _parse_arguments()
    try:
        highs = workspace.build_peers().parent
        noxcb = workspace.find_noxcb(options.noxcb)
        return _race(noxcb, highs, options) if options.cases else _soak(noxcb, highs, options)
    except RunnerError as error:
        workspace.note(f"error: {error}")
        return 2


def contradicts(one: Answer, other: Answer) -> bool:
    """Whether either has a schedule that the other has proved impossible."""

    def is_below(found: Answer, proof: Answer) -> bool:
        bound = math.inf if proof.status == "infeasible" else proof.bound
        return found.status != "infeasible" and found.cost + TOLERANCE * max(1, abs(found.cost)) < bound

    return is_below(one, other) or is_below(other, one)


def _schedule(noxcb: Path, case: Path, chooses: bool, secure: bool, gap: float, time_limit: float) -> Answer:
    with tempfile.TemporaryDirectory() as folder:
        flags = ["--commitment", "choose" if chooses else "given", "--security", "n-1" if secure else "none"]
        flags += ["--gap", str(gap), "--time-limit", str(time_limit), "--threads", "1", "--out", folder, "--json", "-"]
        done = subprocess.run([noxcb, "hydro", case, *flags], capture_output=True, text=True, check=False)
        has_schedule = Path(folder, "schedule.csv").exists()
    if not done.stdout:
        raise RunnerError(f"noxcb failed on {case}: {done.stderr.strip()}")
    result = json.loads(done.stdout)
    cost = result["objective"] if has_schedule else math.inf
    bound = result.get("bound", cost if result["status"] == "optimal" else None)
    return Answer(result["status"], cost, -math.inf if bound is None else bound, result["seconds"]["solve"])


def _race(noxcb: Path, highs: Path, options: argparse.Namespace) -> int:
    print("| Case | Noxcb's cost | Bound | Seconds | HiGHS's cost | Bound | Seconds |\n|---|---|---|---|---|---|---|")
    failed = False
    for case in options.cases:
        chooses, secure = options.commitment == "choose" or case.suffix == ".json", options.security == "n-1"
        ours = _schedule(noxcb, case, chooses, secure, options.gap, options.time_limit)
        program = system_program.build(system_tables.read(case), chooses, secure)
        # HiGHS's simplex method fails on more than a few intervals of Brazil, and its barrier does not.
        method = {} if chooses else {"solver": "ipm"}
        theirs = program.solve(highs, mip_rel_gap=options.gap, time_limit=options.time_limit, **method)
        failed |= theirs.status == "failed" or (ours.status not in CONCLUSIONS and math.isinf(ours.cost))
        if theirs.status == "failed" or (theirs.status == "limit" and not chooses):
            theirs = Answer(theirs.status, math.inf, -math.inf, theirs.seconds)
        cells = [
            f"{value:,.2f}" if math.isfinite(value) else "none"
            for one in (ours, theirs)
            for value in (one.cost, one.bound, one.seconds)
        ]
        print(f"| {case.stem} | {' | '.join(cells)} |", flush=True)
        failed |= contradicts(ours, theirs)
    return int(failed)


def _soak(noxcb: Path, highs: Path, options: argparse.Namespace) -> int:
    with ProcessPoolExecutor(options.jobs) as pool:
        counts = Counter(
            pool.map(
                partial(_judge, noxcb, highs, options.time_limit), range(options.first, options.first + options.each)
            )
        )
    print(f"{options.each} systems: {', '.join(f'{count} {outcome}' for outcome, count in counts.most_common())}")
    return int(counts["wrong"] > 0)


def _judge(noxcb: Path, highs: Path, time_limit: float, seed: int) -> str:
    system, folder = random_systems.generate(seed), KEPT / f"system-{seed}"
    shutil.rmtree(folder, ignore_errors=True)
    system.tables.write(folder)
    ours = _schedule(noxcb, folder, system.chooses, system.secure, gap=0, time_limit=time_limit)
    program = system_program.build(system.tables, system.chooses, system.secure)
    theirs = program.solve(highs, mip_rel_gap=0, time_limit=PEER_SECONDS)
    if ours.status in CONCLUSIONS and theirs.status in (ours.status, "limit") and not contradicts(ours, theirs):
        shutil.rmtree(folder)
        return f"{ours.status} by both" if theirs.status == ours.status else "within the bounds of HiGHS at its limit"
    workspace.note(f"{folder} (chooses: {system.chooses}, secure: {system.secure}): {ours}, and HiGHS has {theirs}")
    return "wrong"


def _parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/systems", description=__doc__)
    parser.add_argument(
        "cases",
        nargs="*",
        type=Path,
        help="case folders or PGLib-UC files to time; by default, seeded systems are judged",
    )
    parser.add_argument("--noxcb", type=Path, help="the executable; by default, one is published")
    parser.add_argument("--each", type=int, default=1000, help="how many seeded systems; default: 1000")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--jobs", type=int, help="default: one for each core")
    parser.add_argument("--commitment", choices=("given", "choose"), default="given", help="for case folders")
    parser.add_argument("--security", choices=("none", "n-1"), default="none", help="for case folders")
    parser.add_argument("--gap", type=float, default=1e-3, help="for the cases named; default: 0.001")
    parser.add_argument("--time-limit", type=float, default=120, help="seconds for each solve; default: 120")
    return parser.parse_args()


if __name__ == "__main__":
    sys.exit(main())
