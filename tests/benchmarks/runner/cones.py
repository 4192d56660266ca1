"""Polyhedral cones in exact arithmetic: their generators, and whether a quadratic form is ever negative on one."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from math import gcd, lcm

from .program import Terms

Direction = tuple[int, ...]
Matrix = list[list[Fraction]]


@dataclass
class _Ray:
    direction: Direction
    tight: frozenset[int]  # The inequalities so far that it meets with equality.


def generators(size: int, equations: Sequence[Terms], inequalities: Sequence[Terms]) -> tuple[list[Direction], ...]:
    """
    The lines and the extreme rays of the cone on which each equation is 0 and each inequality is at least 0.
    This is Motzkin's double description method, which cuts the whole space by one constraint at a time.
    """
    lines = [tuple(int(i == j) for j in range(size)) for i in range(size)]
    for normal in map(_whole, equations):
        _, lines = _cut_lines(lines, normal)
    rays: list[_Ray] = []
    for index, normal in enumerate(map(_whole, inequalities)):
        crossing, lines = _cut_lines(lines, normal)
        if crossing is None:
            rays = _cut_rays(rays, normal, index)
        else:
            rays = [_Ray(_onto_plane(ray.direction, crossing, normal), ray.tight | {index}) for ray in rays]
            rays.append(_Ray(crossing, frozenset(range(index))))
    return lines, [ray.direction for ray in rays]


def is_copositive(form: Matrix, free: int) -> bool:
    """Whether the form is at least 0 wherever all its variables but the first `free` are at least 0."""
    for _ in range(free):
        (pivot, *column), rest = form[0], [row[1:] for row in form[1:]]
        if pivot < 0 or (pivot == 0 and any(column)):
            return False

        # The best value of a free variable leaves the Schur complement.
        form = [[v - a * b / pivot for v, b in zip(row, column)] if a else row for row, a in zip(rest, column)]

    # A smallest principal submatrix B that is not copositive has an inverse with no positive entry (Cottle, Habetler
    # and Lemke), so B·x = -1 has a solution x ≥ 0. Any such x makes the form negative.
    suspects = [index for index, row in enumerate(form) if min(row) < 0]
    for size in range(1, _rank(form) + 1):
        for subset in combinations(suspects, size):
            solution = _solve([[form[i][j] for j in subset] + [Fraction(-1)] for i in subset])
            if solution is not None and min(solution) >= 0:
                return False
    return True


def _rank(form: Matrix) -> int:
    lines, _ = generators(len(form), [dict(enumerate(row)) for row in form], [])
    return len(form) - len(lines)


def _whole(terms: Terms) -> dict[int, int]:
    multiple = lcm(*(value.denominator for value in terms.values()))
    return {index: int(value * multiple) for index, value in terms.items()}


def _dot(normal: dict[int, int], direction: Direction) -> int:
    return sum(value * direction[index] for index, value in normal.items())


def _onto_plane(direction: Direction, crossing: Direction, normal: dict[int, int]) -> Direction:
    """Adds the multiple of `crossing`, which is on the positive side, that brings a direction into the plane."""
    own, other = _dot(normal, direction), _dot(normal, crossing)
    combined = [other * a - own * b for a, b in zip(direction, crossing)]
    divisor = gcd(*combined)
    return tuple(value // divisor for value in combined)


def _cut_lines(lines: list[Direction], normal: dict[int, int]) -> tuple[Direction | None, list[Direction]]:
    """A line that crosses the plane, pointing to its positive side, and the others brought into the plane."""
    for line in lines:
        if side := _dot(normal, line):
            crossing = line if side > 0 else tuple(-value for value in line)
            return crossing, [_onto_plane(other, crossing, normal) for other in lines if other is not line]
    return None, lines


def _cut_rays(rays: list[_Ray], normal: dict[int, int], index: int) -> list[_Ray]:
    sides = [(_dot(normal, ray.direction), ray) for ray in rays]
    above = [ray for side, ray in sides if side > 0]
    kept = above + [_Ray(ray.direction, ray.tight | {index}) for side, ray in sides if side == 0]
    for below in (ray for side, ray in sides if side < 0):
        for ray in above:
            shared = below.tight & ray.tight
            are_neighbours = sum(shared <= other.tight for other in rays) == 2
            if are_neighbours:
                kept.append(_Ray(_onto_plane(below.direction, ray.direction, normal), shared | {index}))
    return kept


def _solve(rows: Matrix) -> list[Fraction] | None:
    """Gauss-Jordan elimination on rows that end in their right sides; None if the matrix is singular."""
    for column in range(len(rows)):
        chosen = next((index for index in range(column, len(rows)) if rows[index][column]), None)
        if chosen is None:
            return None
        rows[column], rows[chosen] = rows[chosen], rows[column]
        unit = [value / rows[column][column] for value in rows[column]]
        rows = [[a - row[column] * b for a, b in zip(row, unit)] if row[column] else row for row in rows]
        rows[column] = unit
    return [row[-1] for row in rows]
