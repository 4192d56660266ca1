"""
Judges a result on a small quadratic program that need not be convex, from its flows alone.

A feasible point is a local minimum exactly if no feasible direction descends, and none of the level ones curves
downwards (Majthay, Contesse). The directions and the curvature are exact. Only the claimed numbers are rounded, so
tolerances decide which bounds they touch and which slopes are level. They suit data of moderate size.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from .cones import Direction, generators, is_copositive
from .exact_simplex import is_feasible
from .program import Constraint, Program

TOLERANCE = 1e-6
LEVEL_SLOPE = 1e-5
ROUNDING = 1e-9
LEVEL_CURVATURE = 1e-7

# A flow this near a bound gives others slopes that pass for level. Curvature over so short a way gains about 1e-8.
NEAR_BOUND = 1e-4


def find_fault(program: Program, result: dict[str, Any]) -> str | None:
    """Why a result.json with a conclusion is wrong, or None if it is right."""
    if result["status"] == "infeasible":
        return "the model is feasible" if is_feasible(program) else None
    if (flows := _vector(program, result.get("flows"))) is None:
        return "it has no point"
    constraints = program.arc_constraints() + program.row_constraints()
    for constraint in constraints:
        total, margin = _total_and_margin(constraint, flows)
        if not constraint.lower - margin <= total <= constraint.upper + margin:
            return "the point is not feasible"
    if result["status"] == "unbounded":
        return _fault_of_ray(program, constraints, flows, _vector(program, result.get("certificate", {}).get("ray")))
    value = program.objective(flows)
    if result["objective"] is None or abs(result["objective"] - value) > TOLERANCE * max(1, abs(value)):
        return f"the flows give {float(value)}"
    return _fault_of_optimum(program, constraints, flows)


def _vector(program: Program, numbers: list[float | None] | None) -> list[Fraction] | None:
    finite = [Fraction(number) for number in numbers or [] if number is not None]
    return finite if len(finite) == len(numbers or []) == len(program.arcs) else None


def _rounding(constraint: Constraint, flows: Sequence[Fraction]) -> float:
    return ROUNDING * sum(abs(float(value) * float(flows[arc])) for arc, value in constraint.terms.items())


def _total_and_margin(constraint: Constraint, flows: Sequence[Fraction]) -> tuple[float, float]:
    return float(constraint.total(flows)), TOLERANCE + _rounding(constraint, flows)


def _fault_of_optimum(program: Program, constraints: list[Constraint], flows: list[Fraction]) -> str | None:
    lines, rays = _feasible_directions(constraints, flows, 0)
    gradient = [program.sense * float(slope) for slope in program.gradient(flows)]
    level = LEVEL_SLOPE * max(1.0, *map(abs, gradient))

    def slope(direction: Direction) -> float:
        return sum(a * b for a, b in zip(gradient, direction)) / max(map(abs, direction))

    def steepness(direction: Direction) -> float:
        return sum(abs(a * b) for a, b in zip(gradient, direction)) / max(map(abs, direction))

    if any(abs(slope(line)) > level for line in lines) or any(slope(ray) < -level for ray in rays):
        return "a feasible direction improves the objective"
    lines, rays = _feasible_directions(constraints, flows, NEAR_BOUND)
    critical = lines + [ray for ray in rays if slope(ray) <= LEVEL_SLOPE * max(1.0, steepness(ray))]
    form = [[_curvature(program, first, second) for second in critical] for first in critical]
    return None if is_copositive(form, free=len(lines)) else "the point is a saddle or a maximum"


def _feasible_directions(
    constraints: list[Constraint], flows: list[Fraction], least_margin: float
) -> tuple[list[Direction], ...]:
    equations, inequalities = [], []
    for constraint in constraints:
        total, margin = _total_and_margin(constraint, flows)
        margin = max(margin, least_margin)
        at_lower, at_upper = total <= constraint.lower + margin, total >= constraint.upper - margin
        if at_lower and at_upper:
            equations.append(constraint.terms)
        elif at_lower:
            inequalities.append(constraint.terms)
        elif at_upper:
            inequalities.append({arc: -value for arc, value in constraint.terms.items()})
    return generators(len(flows), equations, inequalities)


def _fault_of_ray(
    program: Program, constraints: list[Constraint], flows: list[Fraction], ray: list[Fraction] | None
) -> str | None:
    if ray is None or not any(ray):
        return "it has no ray"
    length = max(map(abs, ray))
    ray = [change / length for change in ray]
    excess = max(_excess(constraint, ray) for constraint in constraints)
    if excess > ROUNDING:
        return "the ray meets a bound"

    # A very slight curvature counts only if it comes neither from passing a bound nor from terms that cancel.
    size = sum(abs(value * ray[i] * ray[j]) for i, j, value in program.products)
    curvature = _curvature(program, ray, ray)
    curves_down = curvature < -LEVEL_CURVATURE * (1 if excess > 0 else min(1, size))
    slope = program.sense * sum(a * b for a, b in zip(program.gradient(flows), ray))
    falls = curves_down or (curvature <= LEVEL_CURVATURE and slope < -TOLERANCE)
    return None if falls else "the objective does not improve without end along the ray"


def _excess(constraint: Constraint, ray: list[Fraction]) -> float:
    """How fast a ray nears a finite bound, beyond the rounding of its own terms."""
    change = constraint.total(ray)
    ahead = constraint.upper if change > 0 else constraint.lower
    return abs(float(change)) - _rounding(constraint, ray) if isinstance(ahead, Fraction) else 0


def _curvature(program: Program, u: Sequence[Fraction] | Direction, v: Sequence[Fraction] | Direction) -> Fraction:
    """uᵀ·H·v, for the Hessian of the objective that is minimised."""
    weights = ((value, u[i] * v[j] + u[j] * v[i]) for i, j, value in program.products)
    return program.sense * sum((Fraction(value) * weight for value, weight in weights if weight), Fraction())
