"""Prints our version of the thesis's tables 6.17 to 6.26: each of NOXCB's options beside the default, on table 6.16."""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from . import workspace
from .report import table

Result = dict[str, Any]

PROBLEMS = "10rmfa2111 22rmfa3241 22rmfb3132 10rmfb5111 21ggeb3121 13ggeb4141 22gged3121 21gotd2121 11xha168 12xaa168"
REPEATS = 3  # Other work on the machine only adds time, so the least of several runs is kept.
VARIANTS = {
    "line_search=bertsekas": "Tables 6.17 and 6.18",
    "blocking_control=true": "Tables 6.19 and 6.20",
    "cycles=explicit": "Tables 6.21 and 6.22",
    "direction=truncated-newton": "Tables 6.23 and 6.24",
    "working_matrix=product-form": "Tables 6.25 and 6.26",
    "cycles=adaptive": "By (4.41)",
    "direction=quasi-newton": "Section 6.1.3",
    "basic_slacks=true": "Section 5.4",
    "phase1=infeasibilities": "Algorithm A5.1",
}
COUNTS = {
    "Pivots": "phase2_pivots",
    "Degenerate": "degenerate_pivots",
    "Factorisations": "factorisations",
    "f(x)": "evaluations",
    "TN": "truncated_newton_steps",
    "CG": "conjugate_gradient_steps",
    "QN": "quasi_newton_steps",
}


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/variants", description=__doc__)
    parser.add_argument("problems", nargs="*", metavar="NAME", default=PROBLEMS.split(), help="default: all ten")
    parser.add_argument("--time-limit", default="120", metavar="SECONDS", help="for each solve (default: 120)")
    parser.add_argument("--noxcb", type=Path, metavar="FILE", help="use this executable and publish none")
    options = parser.parse_args()
    noxcb = workspace.find_noxcb(options.noxcb)
    holds = True
    with tempfile.TemporaryDirectory() as folder:
        workspace.generate(noxcb, Path(folder), options.problems)
        models = [Path(folder, f"{name}.dat") for name in options.problems]
        base = [_solve(noxcb, model, "method=active-set", options.time_limit) for model in models]
        _print("The defaults", options.problems, base, base)
        for setting, source in VARIANTS.items():
            results = [_solve(noxcb, model, setting, options.time_limit) for model in models]
            _print(f"{source}: `{setting}`", options.problems, base, results)
            holds &= all(_optimum(before, after) in ("same", "local") for before, after in zip(base, results))
    return 0 if holds else 1


def _solve(noxcb: Path, model: Path, setting: str, time_limit: str) -> Result:
    command: list[str | Path] = [noxcb, "solve", model, "--json", "-", "--method", "active-set", "--threads", "1"]
    command += ["--set", setting, "--set", "listing=false", "--time-limit", time_limit]
    results = [json.loads(subprocess.run(command, capture_output=True, check=False).stdout) for _ in range(REPEATS)]
    return min(results, key=lambda result: result["seconds"]["solve"])


def _optimum(base: Result, result: Result) -> str:
    if result["status"] != "optimal" or base["status"] != "optimal":
        return result["status"]
    if abs(result["objective"] - base["objective"]) <= 1e-6 * abs(base["objective"]):
        return "same"
    return "local" if result["optimum"] == "local" else "DIFFERS"


def _print(title: str, names: list[str], base: list[Result], results: list[Result]) -> None:
    ratios = [after["seconds"]["solve"] / before["seconds"]["solve"] for before, after in zip(base, results)]
    header = ["Problem", "Phase 1", "Phase 2", *COUNTS, "Phase 1 s", "Phase 2 s", "Total s", "Ratio", "Optimum"]
    rows = [
        [
            name,
            *(str(result["iterations"][phase]) for phase in ("phase1", "phase2")),
            *(str(result["counts"][count]) for count in COUNTS.values()),
            *(f"{result['seconds'][phase]:.3f}" for phase in ("phase1", "phase2", "solve")),
            f"{ratio:.2f}",
            _optimum(before, result),
        ]
        for name, before, result, ratio in zip(names, base, results, ratios)
    ]
    mean = statistics.geometric_mean(ratios)
    print(f"## {title}\n\n{table(header, rows)}\n")
    print(f"Time over the default's, in geometric mean: {mean:.2f}\n", flush=True)


if __name__ == "__main__":
    sys.exit(main())
