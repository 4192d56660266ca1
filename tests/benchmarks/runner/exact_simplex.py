"""The primal simplex method in fractions, for small linear programs on which floating point cannot be trusted."""

from collections import defaultdict
from fractions import Fraction
from math import inf

from .program import Bound, Program, Terms
from .solvers import Run

SOLVER = "exact"


def solve_exactly(program: Program) -> Run:
    if program.products:
        raise ValueError("the program is not linear")
    tableau = _Tableau(program)
    if not tableau.reach_feasibility():
        return Run(SOLVER, "infeasible")
    if not tableau.minimise({index: Fraction(program.sense * arc.cost) for index, arc in enumerate(program.arcs)}):
        return Run(SOLVER, "unbounded")
    return Run(SOLVER, "optimal", float(program.objective(tableau.values[: len(program.arcs)])))


def is_feasible(program: Program) -> bool:
    return _Tableau(program).reach_feasibility()


class _Tableau:
    """
    The variables are the flows and then each row's total. `rows` gives each basic one in terms of the others.
    Bland's rule, by which the least index enters and leaves, prevents cycling.
    """

    def __init__(self, program: Program) -> None:
        arcs, rows = program.arc_constraints(), program.row_constraints()
        self.limits = arcs + rows
        flows = [Fraction(min(max(0, arc.lower), arc.upper)) for arc in arcs]
        self.values = flows + [row.total(flows) for row in rows]
        self.rows = {len(arcs) + index: dict(row.terms) for index, row in enumerate(rows)}

    def reach_feasibility(self) -> bool:
        """Minimises the sum of the violations."""
        while violations := {basic: Fraction(side) for basic in self.rows if (side := self._violation(basic))}:
            if (entering := self._choose_entering(violations)) is None:
                return False
            self._move(*entering)
        return True

    def minimise(self, costs: Terms) -> bool:
        """Returns false if the cost falls without end."""
        while entering := self._choose_entering(costs):
            if not self._move(*entering):
                return False
        return True

    def _violation(self, variable: int) -> int:
        value, limit = self.values[variable], self.limits[variable]
        return (value > limit.upper) - (value < limit.lower)

    def _choose_entering(self, costs: Terms) -> tuple[int, int] | None:
        """A variable and the direction in which it lowers the cost."""
        reduced: Terms = defaultdict(Fraction)
        for variable, cost in costs.items():
            for nonbasic, rate in self.rows.get(variable, {variable: Fraction(1)}).items():
                reduced[nonbasic] += cost * rate
        for variable, slope in sorted(reduced.items()):
            if slope < 0 and self.values[variable] < self.limits[variable].upper:
                return variable, 1
            if slope > 0 and self.values[variable] > self.limits[variable].lower:
                return variable, -1
        return None

    def _move(self, entering: int, direction: int) -> bool:
        """Goes on until a variable reaches a bound, and returns false if none does."""
        rates = {basic: direction * row[entering] for basic, row in self.rows.items() if entering in row}
        rates[entering] = Fraction(direction)
        step, leaving = min((self._room(variable, rate), variable) for variable, rate in rates.items())
        if isinstance(step, float):
            return False
        for variable, rate in rates.items():
            self.values[variable] += step * rate
        if leaving != entering:
            self._pivot(entering, leaving)
        return True

    def _room(self, variable: int, rate: Fraction) -> Bound:
        """A variable outside its bounds stops at the nearer one, and never while it moves away."""
        violation, limit = self._violation(variable), self.limits[variable]
        if violation * rate > 0:
            return inf
        bound = limit.upper if (violation or rate) > 0 else limit.lower
        return inf if isinstance(bound, float) else (bound - self.values[variable]) / rate

    def _pivot(self, entering: int, leaving: int) -> None:
        old = self.rows.pop(leaving)
        pivot = old.pop(entering)
        new = {variable: -rate / pivot for variable, rate in old.items()}

        # A fixed variable can never enter again, so its column need not be kept.
        if self.limits[leaving].lower < self.limits[leaving].upper:
            new[leaving] = 1 / pivot
        for row in self.rows.values():
            if (multiple := row.pop(entering, None)) is not None:
                _add_multiple(row, multiple, new)
        self.rows[entering] = new


def _add_multiple(row: Terms, multiple: Fraction, other: Terms) -> None:
    for variable, rate in other.items():
        if total := row.get(variable, 0) + multiple * rate:
            row[variable] = total
        else:
            del row[variable]
