"""A linear or quadratic model.dat as data, for the soak to restate and to judge."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from math import inf

INFINITE_FROM = 1e20

Bound = Fraction | float  # A float is always infinite.
Terms = dict[int, Fraction]


@dataclass
class Arc:
    tail: int
    head: int
    lower: float
    upper: float
    cost: float
    gain: float = 1


@dataclass
class Row:
    lower: float
    upper: float
    terms: list[tuple[int, float]] = field(default_factory=list)


@dataclass(frozen=True)
class Constraint:
    """An arc's bounds, a node or a side row, in exact numbers."""

    terms: Terms
    lower: Bound
    upper: Bound

    def total(self, flows: Sequence[Fraction] | Sequence[int]) -> Fraction:
        return sum((value * flows[arc] for arc, value in self.terms.items() if flows[arc]), Fraction())


@dataclass
class Program:
    """Nodes, arcs and rows count from 0."""

    supplies: list[float] = field(default_factory=list)
    arcs: list[Arc] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    products: list[tuple[int, int, float]] = field(default_factory=list)
    sense: int = 1  # -1 to maximise.

    @staticmethod
    def parse(text: str) -> "Program":
        """Takes what the generators write, in which an arc or a row is declared before it is used."""
        program = Program()
        for line in text.splitlines():
            match line.split():
                case ["p", "min", nodes, _]:
                    program.supplies = [0.0] * int(nodes)
                case ["n", node, supply]:
                    program.supplies[int(node) - 1] = float(supply)
                case ["a", tail, head, *numbers]:
                    program.arcs.append(Arc(int(tail) - 1, int(head) - 1, *map(float, numbers)))
                case ["g", arc, gain]:
                    program.arcs[int(arc) - 1].gain = float(gain)
                case ["r", _, lower, upper]:
                    program.rows.append(Row(float(lower), float(upper)))
                case ["t", row, arc, value]:
                    program.rows[int(row) - 1].terms.append((int(arc) - 1, float(value)))
                case ["q", first, second, value]:
                    program.products.append((int(first) - 1, int(second) - 1, float(value)))
                case ["o", "maximize"]:
                    program.sense = -1
                case _:
                    raise ValueError(f"a program cannot hold the line '{line}'")
        return program

    def text(self) -> str:
        lines = [f"p min {len(self.supplies)} {len(self.arcs)}"]
        lines += [f"n {node} {supply}" for node, supply in enumerate(self.supplies, 1) if supply]
        for number, arc in enumerate(self.arcs, 1):
            lines.append(f"a {arc.tail + 1} {arc.head + 1} {arc.lower} {arc.upper} {arc.cost}")
            lines += [f"g {number} {arc.gain}"] if arc.gain != 1 else []
        for number, row in enumerate(self.rows, 1):
            lines.append(f"r {number} {row.lower} {row.upper}")
            lines += [f"t {number} {arc + 1} {value}" for arc, value in row.terms]
        lines += [f"q {first + 1} {second + 1} {value}" for first, second, value in self.products]
        lines += ["o maximize"] if self.sense < 0 else []
        return "\n".join([*lines, ""])

    def add_node(self, supply: float = 0) -> int:
        self.supplies.append(supply)
        return len(self.supplies) - 1

    def arc_constraints(self) -> list[Constraint]:
        return [_constraint([(index, 1)], arc.lower, arc.upper) for index, arc in enumerate(self.arcs)]

    def row_constraints(self) -> list[Constraint]:
        """The nodes, then the side rows."""
        nodes = [Row(supply, supply) for supply in self.supplies]
        for index, arc in enumerate(self.arcs):
            nodes[arc.tail].terms.append((index, 1))
            nodes[arc.head].terms.append((index, -arc.gain))
        return [_constraint(row.terms, row.lower, row.upper) for row in nodes + self.rows]

    def objective(self, flows: Sequence[Fraction]) -> Fraction:
        linear = sum((Fraction(arc.cost) * flow for arc, flow in zip(self.arcs, flows)), Fraction())
        return linear + sum(Fraction(value) * flows[first] * flows[second] for first, second, value in self.products)

    def gradient(self, flows: Sequence[Fraction]) -> list[Fraction]:
        slopes = [Fraction(arc.cost) for arc in self.arcs]
        for first, second, value in self.products:
            slopes[first] += Fraction(value) * flows[second]
            slopes[second] += Fraction(value) * flows[first]
        return slopes


def _constraint(terms: Sequence[tuple[int, float]], lower: float, upper: float) -> Constraint:
    summed: Terms = defaultdict(Fraction)
    for arc, value in terms:
        summed[arc] += Fraction(value)
    has_room = lower < upper
    return Constraint(
        {arc: value for arc, value in summed.items() if value},
        -inf if has_room and lower <= -INFINITE_FROM else Fraction(lower),
        inf if has_room and upper >= INFINITE_FROM else Fraction(upper),
    )
