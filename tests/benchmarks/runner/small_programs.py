"""Seeded linear and quadratic programs that are small enough for exact arithmetic."""

from fractions import Fraction
from math import isinf
from random import Random

from .program import Program
from .random_models import Draft, hidden_network

TAME_SIZES = (3, 3, 6, 6, 10)
QUADRATIC_SHARE = 0.25


def tame_program(random: Random, open_share: float | None = None) -> Program:
    """A linear program of any status, or a convex quadratic one that has an optimum."""
    draft = Draft(random, sizes=TAME_SIZES)
    draft.open_share = draft.open_share if open_share is None else open_share
    is_quadratic = random.random() < QUADRATIC_SHARE
    if not is_quadratic and random.random() < 0.2:
        return Program.parse(hidden_network(draft).text())
    draft.arcs(gains=random.random() < 0.4)
    if random.random() < 0.7:
        draft.side_rows()
    if not is_quadratic:
        return Program.parse(draft.disturbed().text())
    program = Program.parse(draft.squares().text())

    # A square on each open arc keeps the optimum near, far inside any bound that is put on it later.
    program.products += [(j, j, 0.5) for j, arc in enumerate(program.arcs) if isinf(arc.upper - arc.lower)]
    return program


def indefinite_program(random: Random) -> Program:
    """Most are stationary at a point where a solver is likely to start: zero, a corner or the middle of the bounds."""
    draft = Draft(random, sizes=(1, 2, 3))
    draft.whole = True
    at_zero = random.random() < 0.5
    for _ in range(random.randint(2, 6)):
        tail = random.randrange(len(draft.supplies))
        head = random.choice([tail, random.randrange(len(draft.supplies))])
        flow, reach = 0 if at_zero else draft.number(-2, 4), draft.number(1, 5)
        bounds = random.choice([draft.bounds(flow), f"{flow} {flow + reach}", f"{flow - reach} {flow + reach}"])
        bounds = random.choice([f"{flow} inf", "-inf inf"]) if random.random() < draft.open_share else bounds
        draft.arc(tail, head, flow, bounds, 0, random.choice([1] * 8 + [0.5, 2]))
    if random.random() < 0.6:
        draft.side_rows()
    program = Program.parse((draft.disturbed() if random.random() < 0.2 else draft).text())
    program.sense = random.choice([1, 1, -1])
    for _ in range(random.randint(1, 2 * len(program.arcs))):
        first, second = (random.randrange(len(program.arcs)) for _ in range(2))
        program.products.append((first, second, random.choice([-3, -2, -1, -0.5, 0.5, 1, 2, 3])))
    tilted_share = random.choice([0, 0, 0.3, 1])
    for arc, slope in zip(program.arcs, program.gradient([Fraction(flow) for flow in draft.flows])):
        arc.cost = float(-slope) + (draft.number(-4, 4) if random.random() < tilted_share else 0)
    return program
