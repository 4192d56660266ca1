"""A mixed-integer program that is built from sums, and solved by HiGHS through an LP file."""

import ctypes
import math
import tempfile
import time
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Union

from .workspace import RunnerError

STATUSES = {7: "optimal", 8: "infeasible", 9: "infeasible", 10: "unbounded", 13: "limit"}


class Sum:
    """A constant plus weighted variables."""

    def __init__(self, terms: dict[int, float] | None = None, constant: float = 0.0) -> None:
        self.terms, self.constant = terms or {}, constant

    def __add__(self, other: "Value") -> "Sum":
        return total([self, other])

    def __sub__(self, other: "Value") -> "Sum":
        return total([self, -1 * other])

    def __rsub__(self, other: "Value") -> "Sum":
        return total([other, -1 * self])

    def __mul__(self, factor: float) -> "Sum":
        return Sum({index: factor * weight for index, weight in self.terms.items()}, factor * self.constant)

    __radd__, __rmul__ = __add__, __mul__


Value = Union[Sum, float]


def total(values: Iterable[Value]) -> Sum:
    result = Sum()
    for value in values:
        result.constant += value.constant if isinstance(value, Sum) else value
        for index, weight in value.terms.items() if isinstance(value, Sum) else ():
            result.terms[index] = result.terms.get(index, 0) + weight
    return result


@dataclass(frozen=True)
class Answer:
    status: str
    cost: float
    bound: float
    seconds: float


class IntegerProgram:
    def __init__(self) -> None:
        self.costs: list[Value] = []
        self._bounds: list[tuple[float, float]] = []
        self._integers: list[int] = []
        self._rows: list[tuple[Sum, str]] = []

    def variable(self, least: float = 0, most: float = math.inf, integer: bool = False) -> Sum:
        self._integers += [len(self._bounds)] if integer else []
        self._bounds.append((least, most))
        return Sum({len(self._bounds) - 1: 1})

    def at_most(self, left: Value, right: Value) -> None:
        if (row := total([left, -1 * right])).constant > -math.inf:
            self._rows.append((row, "<="))

    def equal(self, left: Value, right: Value) -> None:
        self._rows.append((total([left, -1 * right]), "="))

    def solve(self, library_folder: Path, **options: object) -> Answer:
        library = ctypes.CDLL(str(library_folder / "libhighs.so.1"))
        library.Highs_create.restype = ctypes.c_void_p
        library.Highs_getObjectiveValue.restype = ctypes.c_double
        highs, objective = ctypes.c_void_p(library.Highs_create()), total(self.costs)
        for name, value in ({"output_flag": "false", "threads": 1} | options).items():
            library.Highs_setStringOptionValue(highs, name.encode(), str(value).encode())
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "program.lp")
            path.write_text("\n".join(self._list_lines(objective)), encoding="ascii")
            if library.Highs_readModel(highs, bytes(path)) < 0:
                raise RunnerError("HiGHS cannot read the program")
        start, bound = time.perf_counter(), ctypes.c_double()
        library.Highs_run(highs)
        seconds, cost = time.perf_counter() - start, library.Highs_getObjectiveValue(highs)
        library.Highs_getDoubleInfoValue(highs, b"mip_dual_bound", ctypes.byref(bound))
        status = STATUSES.get(library.Highs_getModelStatus(highs), "failed")
        library.Highs_destroy(highs)
        return Answer(status, cost, bound.value if self._integers else cost, seconds)

    def _list_lines(self, objective: Sum) -> Iterable[str]:
        def show(row: Sum) -> str:
            return "\n".join(f" {weight:+.17g} x{index}" for index, weight in row.terms.items() if weight) or " 0 one"

        yield f"Minimize\n cost: {objective.constant:+.17g} one{show(objective) if objective.terms else ''}\nSubject To"
        yield from (f" r{k}:{show(row)} {sense} {-row.constant:.17g}" for k, (row, sense) in enumerate(self._rows))
        yield "Bounds\n one = 1"
        yield from (f" {least:.17g} <= x{index} <= {most:+.17g}" for index, (least, most) in enumerate(self._bounds))
        yield from ["Generals", *(f" x{index}" for index in self._integers), "End\n"]
