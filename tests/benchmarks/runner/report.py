"""Lays out comparisons as Markdown."""

import statistics
from collections.abc import Sequence

from .comparison import Comparison
from .solvers import ModelClass, Run

NOTHING = "-"


def markdown(comparisons: Sequence[Comparison]) -> str:
    """A table of the models, a table of the classes, and a list of the answers that failed their check."""
    classes = {kind: [one for one in comparisons if one.description.model_class is kind] for kind in ModelClass}
    models = table(
        ["Model", "Arcs", "Rows", "Method", "Noxcb s", "Noxcb MB", "Fastest peer", "Peer s", "Peer MB", "Ratio"],
        [_model_row(comparison) for members in classes.values() for comparison in members],
    )
    summary = table(
        ["Class", "Models compared", "Geometric mean", "Worst ratio", "Worst model"],
        [_class_row(kind, members) for kind, members in classes.items() if members],
    )
    faults = "\n".join(f"- **{one.label}**: {fault}." for one in comparisons for fault in one.faults)
    legend = "The ratio is the fastest peer's time over Noxcb's. MB is the peak resident memory of the process."
    return "\n\n".join(part for part in (models, legend, summary, faults) if part)


def progress(comparison: Comparison) -> str:
    """One line with every solver's time, for following a run."""
    runs = [("noxcb", comparison.noxcb), *((run.solver, run) for run in comparison.peers)]
    times = (f"{name} {_figure(run.seconds)} s" if run.concluded else f"{name} ({run.status})" for name, run in runs)
    return f"{comparison.label}: {', '.join(times)}"


def _model_row(comparison: Comparison) -> list[str]:
    description = comparison.description
    return [
        comparison.label,
        *(f"{size:,}" if description.arcs else NOTHING for size in (description.arcs, description.rows)),
        *_run_cells(comparison.noxcb),
        *_run_cells(comparison.fastest_peer),
        NOTHING if comparison.ratio is None else _figure(comparison.ratio),
    ]


def _run_cells(run: Run | None) -> list[str]:
    if run is None or not run.concluded:
        return [NOTHING] * 3
    return [run.solver, _figure(run.seconds), f"{run.megabytes:.0f}"]


def _class_row(kind: ModelClass, members: Sequence[Comparison]) -> list[str]:
    ratios = [(one.ratio, one.label) for one in members if one.ratio is not None]
    counted = f"{len(ratios)} of {len(members)}"
    if not ratios:
        return [kind.value, counted, *[NOTHING] * 3]
    worst, worst_label = min(ratios)
    mean = statistics.geometric_mean(ratio for ratio, _ in ratios)
    return [kind.value, counted, _figure(mean), _figure(worst), worst_label]


def _figure(value: float) -> str:
    return f"{value:.3g}" if value < 100 else f"{value:.0f}"


def table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    widths = [max(len(cell) for cell in column) for column in zip(header, *rows)]
    lines = [header, ["-" * width for width in widths], *rows]
    return "\n".join(f"| {' | '.join(map(str.ljust, line, widths))} |" for line in lines)
