"""Turns the command line's files, folders and problem names into model files."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from . import nonlinear_rows, workspace
from .workspace import RunnerError

MODEL_SUFFIXES = (".dat", ".min")


@dataclass(frozen=True)
class Problem:
    """A problem for `noxcb generate eio-upc`."""

    name: str
    scale: int = 1
    rows: bool = True


# Every network and objective, with rows that are few and many, short and long, and badly scaled.
DEFAULT_PROBLEMS = (
    Problem("20gged4141", scale=20, rows=False),
    Problem("20gotd3121", scale=10, rows=False),
    Problem("20rmfb3211", scale=40, rows=False),
    *map(Problem, ("20rmfa3241", "20rmfb3211", "20rmfb3311", "20ggeb4321", "20gged4141", "20gotd3121")),
    *map(Problem, ("10rmfa2111", "10rmfb3311", "10rmfb5111", "13ggeb4141", "21ggeb3121", "21gotd2121")),
    *map(Problem, ("22rmfa3241", "22rmfb3132", "22ggeb4321", "22gged3121", "22gged4141")),
)


@dataclass(frozen=True)
class Selection:
    noxcb: Path
    folder: Path
    seeds: Sequence[int]
    scale: int

    def models(self, arguments: Sequence[str]) -> Iterator[tuple[str, Path]]:
        """Yields each model's label and file."""
        if not arguments:
            for problem in DEFAULT_PROBLEMS:
                yield from self._generated(problem)
        for argument in arguments:
            path = Path(argument)
            if argument == nonlinear_rows.GROUP:
                for seed in self.seeds:
                    yield from nonlinear_rows.models(self.noxcb, self.folder, seed)
            elif path.is_dir() and not _is_case(path):
                yield from ((file.stem, file) for file in _models_in(path))
            elif path.exists():
                yield path.stem, path
            elif path.name == argument:
                yield from self._generated(Problem(argument.removesuffix(".dat")))
            else:
                raise RunnerError(f"there is no file or folder {argument}")

    def _generated(self, problem: Problem) -> Iterator[tuple[str, Path]]:
        scale = self.scale * problem.scale
        for seed in self.seeds:
            label = problem.name if problem.rows else f"{problem.name[2:6]} network"
            label += (f" x{scale}" if scale != 1 else "") + (f" seed {seed}" if seed != 0 else "")
            arguments = [problem.name, "--seed", str(seed), "--scale", str(scale)]
            arguments += [] if problem.rows else ["--no-rows"]
            yield from ((label, file) for file in workspace.generate(self.noxcb, self.folder / label, arguments))


def _is_case(path: Path) -> bool:
    return (path / "load.csv").is_file()


def _models_in(folder: Path) -> list[Path]:
    files = sorted(file for file in folder.iterdir() if file.suffix in MODEL_SUFFIXES or _is_case(file))
    if not files:
        raise RunnerError(f"{folder} holds no {' or '.join(MODEL_SUFFIXES)} file")
    return files
