"""Times Noxcb beside LEMON, Clp, HiGHS and Ipopt, checks that the answers agree, and prints a Markdown table."""

import argparse
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from . import report, workspace
from .comparison import Comparison, Race
from .hydro import exact_model
from .selection import Selection
from .solvers import Description, ModelClass, Noxcb, Peers, is_case
from .workspace import RunnerError

# Only the peers need a case's exact model, from which its sizes come.
UNSTATED_CASE = Description(arcs=0, rows=0, linear=False, convex=False, peers=())


def main() -> int:
    options = _parse_arguments()
    try:
        with tempfile.TemporaryDirectory() as folder:
            comparisons = list(_compare(options, Path(folder)))
        if not comparisons:
            raise RunnerError("no model was left to compare")
    except RunnerError as error:
        workspace.note(f"error: {error}")
        return 2
    except KeyboardInterrupt:
        return 130
    print(report.markdown(comparisons))
    return 1 if any(comparison.faults for comparison in comparisons) else 0


def _compare(options: argparse.Namespace, folder: Path) -> Iterator[Comparison]:
    workspace.note("Building")
    peers = Peers(workspace.build_peers(), options.threads, workspace.find_other_peers())
    executable = workspace.find_noxcb(options.noxcb)
    flags = ["--format", options.format] if options.format else []
    case_flags = ["--dc-model", options.dc_model] if options.dc_model else []
    noxcb = Noxcb(executable, options.threads, options.method, flags + case_flags, options.whole_process)
    baseline = replace(noxcb, executable=options.baseline.resolve()) if options.baseline else None
    race = Race(noxcb, peers, options.repeats, options.time_limit, baseline)

    # Listing them all first brings a mistyped name to light before the long part starts.
    models = list(Selection(executable, folder, options.seed or [0], options.scale).models(options.models))
    for label, model in models:
        try:
            if baseline and is_case(model):
                for_peers, description = model, UNSTATED_CASE
            else:
                for_peers = _restate(model, executable, flags, folder / "restated.dat")
                description = peers.describe(for_peers)
            if is_case(model):
                description = replace(description, hydro=True, convex=False)
        except RunnerError as error:
            workspace.note(f"{label}: skipped, {error}")
            continue
        if not options.only or description.model_class.name.lower() in options.only:
            comparison = race.run(label, model, description, for_peers)
            workspace.note(report.progress(comparison))
            yield comparison


def _restate(model: Path, noxcb: Path, flags: list[str], target: Path) -> Path:
    """The file that the peers read. Clp reads MPS itself, so that they start from the model as its author wrote it."""
    if model.is_dir():
        target.write_text(exact_model(model), encoding="utf-8")
    elif flags or not model.name.endswith((".dat", ".min", ".mps", ".mps.gz")):
        workspace.run([noxcb, "convert", model, target, *flags])
    else:
        return model
    return target


def _parse_arguments() -> argparse.Namespace:
    epilog = "Exit code 1 means that Noxcb failed on a model or that a peer found another answer."
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__, epilog=epilog)
    add = parser.add_argument
    add("models", nargs="*", metavar="MODEL", help="a file, case, folder or EIO/UPC name (default: a mixed 20)")
    add("--only", action="append", choices=[kind.name.lower() for kind in ModelClass], help="run this class alone")
    add("--threads", type=_positive, default=1, metavar="N", help="for Noxcb and the peers' BLAS (default: 1)")
    add("--method", choices=["auto", "active-set", "barrier"], default="auto", help="Noxcb's method (default: auto)")
    add("--repeats", type=_positive, default=1, metavar="N", help="keep the fastest of N runs (default: 1)")
    add("--time-limit", type=_positive, default=300, metavar="SECONDS", help="for each run (default: 300)")
    add("--seed", type=int, action="append", metavar="N", help="for generated models; may be repeated (default: 0)")
    add("--scale", type=_positive, default=1, metavar="K", help="make generated models K times as large")
    add("--format", metavar="NAME", help="the format of the model files, as for noxcb solve")
    add("--dc-model", metavar="NAME", help="for MATPOWER files, as for noxcb hydro; these need --baseline")
    add("--whole-process", action="store_true", help="with --baseline, time reading and writing too")
    add("--noxcb", type=Path, metavar="FILE", help="time this executable and publish none")
    add("--baseline", type=Path, metavar="FILE", help="race this other noxcb executable in place of the peers")
    options = parser.parse_intermixed_args()
    if options.whole_process and not options.baseline:
        parser.error("--whole-process needs --baseline")
    return options


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"'{text}' is not a positive whole number")
    return int(text)


if __name__ == "__main__":
    sys.exit(main())
