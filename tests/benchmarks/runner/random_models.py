"""Small seeded models of every class, as the text of model.dat."""

from collections.abc import Callable, Sequence
from math import exp, inf, log
from random import Random

Terms = list[tuple[int, float]]

SIZES = (3, 6, 6, 10, 10, 40)


class Draft:
    """Supplies and bounds are fitted round a chosen flow, so a model is feasible unless it is disturbed."""

    def __init__(self, random: Random, bounded: bool = False, sizes: Sequence[int] = SIZES) -> None:
        self.random = random
        self.open_share = 0 if bounded else random.choice([0, 0.1, 0.1, 0.8])
        self.whole = random.random() < 0.6
        self.size = random.choice(sizes)
        self.supplies = [0.0] * random.randint(1, self.size)
        self.flows: list[float] = []
        self.lines: list[str] = []
        self.rows = 0

    def number(self, least: int, most: int) -> float:
        return self.random.randint(least, most) if self.whole else self.random.randint(64 * least, 64 * most) / 64

    def bounds(self, value: float) -> str:
        far = inf if self.random.random() < self.open_share else 9
        below, above = (self.random.choice([0, self.number(1, 6), far]) for _ in range(2))
        return f"{value - below} {value + above}"

    def arc(self, tail: int, head: int, flow: float, bounds: str, cost: float, gain: float = 1) -> int:
        self.flows.append(flow)
        self.supplies[tail] += flow
        self.supplies[head] -= gain * flow
        self.lines.append(f"a {tail + 1} {head + 1} {bounds} {cost}")
        self.lines += [f"g {len(self.flows)} {gain}"] if gain != 1 else []
        return len(self.flows)

    def arcs(self, gains: bool = False) -> "Draft":
        for _ in range(self.random.randint(1, 4 * self.size)):
            tail, head = (self.random.randrange(len(self.supplies)) for _ in range(2))
            flow = self.random.choice([0, self.number(-2, 6)])
            gain = self.random.choice([1, 1, 0.5, 0.75, 2, 1.25, 0, -1, 1 / 64, 16]) if gains else 1
            self.arc(tail, head, flow, self.bounds(flow), self.number(-2, 6), gain)
        return self

    def row(self, terms: Terms, bounds: str | None = None) -> None:
        self.rows += 1
        activity = sum(value * self.flows[arc - 1] for arc, value in terms)
        self.lines.append(f"r {self.rows} {bounds or self.bounds(activity)}")
        self.lines += [f"t {self.rows} {arc} {value}" for arc, value in terms]

    def side_rows(self) -> "Draft":
        for _ in range(self.random.randint(0, self.size)):
            self.row([(self.some_arc(), self.number(-3, 3)) for _ in range(self.random.randint(1, 5))])
        return self

    def squares(self) -> "Draft":
        for _ in range(self.random.randint(1, len(self.flows))):
            first, second, weight = self.some_arc(), self.some_arc(), self.number(1, 3)
            self.lines.append(f"q {first} {first} {weight}")
            if first != second and self.random.random() < 0.3:
                self.lines += [f"q {first} {second} {-2 * weight}", f"q {second} {second} {weight}"]
        return self

    def some_arc(self) -> int:
        return self.random.randint(1, len(self.flows))

    def disturbed(self) -> "Draft":
        amount = self.random.choice([0, 0, self.number(1, 3)])
        self.supplies[0] += amount
        self.supplies[-1] -= amount
        self.lines += ["o maximize"] if self.random.random() < 0.2 else []
        return self

    def text(self) -> str:
        supplies = [f"n {node + 1} {supply}" for node, supply in enumerate(self.supplies)]
        return "\n".join([f"p min {len(self.supplies)} {len(self.flows)}", *supplies, *self.lines, ""])


def hidden_network(draft: Draft) -> Draft:
    """A network that is hidden in scaled and reflected rows."""
    random = draft.random
    draft.supplies = [0]
    scales = [random.choice([1, 1, -1, 2, -0.25]) for _ in range(draft.size)]
    rows: list[Terms] = [[] for _ in scales]
    for _ in range(random.randint(1, 4 * draft.size)):
        flow, scale = draft.number(-2, 6), random.choice([1, 1, -1, 4])
        arc = draft.arc(0, 0, flow, draft.bounds(flow), draft.number(-2, 6))
        ends = random.sample(range(draft.size), random.randint(1, 2))
        for node, entry in zip(ends, (1, random.choice([-1] * 9 + [3]))):
            rows[node].append((arc, entry * scale * scales[node]))
    for terms in rows:
        draft.row(terms, random.choice([None] * 30 + ["1 1"]))
    return draft.side_rows()


def _commodities(random: Random) -> Draft:
    draft = Draft(random)
    nodes, count = random.randint(2, min(draft.size, 12)), random.randint(2, 5)
    ends = [(node, (node + 1) % nodes) for node in range(nodes)]
    ends += [(random.randrange(nodes), random.randrange(nodes)) for _ in range(2 * nodes)]
    links = [(tail, head, draft.number(0, 9)) for tail, head in ends if tail != head]
    draft.supplies = [0.0] * (nodes * count)
    for first in range(0, nodes * count, nodes):
        for tail, head, cost in links:
            draft.arc(first + tail, first + head, 0, random.choice(["0 inf"] * 19 + ["0 0"]), cost)
        source = first + random.randrange(nodes)
        for sink in random.sample(range(first, first + nodes), 2):
            amount = draft.number(1, 4)
            draft.supplies[source] += amount
            draft.supplies[sink] -= amount
    for link in range(len(links)):
        terms = [(commodity * len(links) + link + 1, 1.0) for commodity in range(count)]
        capacity = draft.number(count, 4 * count)
        if random.random() < 0.5:
            draft.row(terms, f"-inf {capacity}")
        else:
            draft.row([*terms, (draft.arc(0, 0, 0, f"0 {capacity}", 0), -1)], "0 0")
    return draft


def _ratio(random: Random) -> Draft:
    draft = Draft(random, bounded=True).arcs(gains=random.random() < 0.5).side_rows().disturbed()
    below = {draft.some_arc(): draft.number(-2, 3) for _ in range(draft.size)}
    draft.lines += [f"d {arc} {value}" for arc, value in below.items()]
    least = sum(9 * abs(value) - value * draft.flows[arc - 1] for arc, value in below.items())
    draft.lines.append(f"o fractional {draft.number(-5, 5)} {least + draft.number(1, 5)}")
    return draft


def _quadratic(random: Random) -> Draft:
    return Draft(random, bounded=True).arcs(gains=random.random() < 0.4).side_rows().squares()


def _formulas(random: Random) -> Draft:
    draft = Draft(random, bounded=True).arcs(gains=random.random() < 0.4).side_rows()
    shapes = ["exp(x/4)", "(x-1)^4/50", "sqrt(1+(x-x[{}])^2)", "(x+12)*log(x+12)", "(x+12)^1.5", "9/(x+12)"]
    for _ in range(random.randint(1, len(draft.flows))):
        draft.lines.append(f"e {draft.some_arc()} {random.choice(shapes).format(draft.some_arc())}")
    return draft


def _convex_rows(random: Random) -> Draft:
    """Convex functions kept below a bound, or concave ones above it, which a disturbance may put out of reach."""
    draft = Draft(random, bounded=True).arcs(gains=random.random() < 0.4).side_rows()
    shapes: list[tuple[str, Callable[[float, float], float]]] = [
        ("x^2", lambda x, _: x * x),
        ("(x-x[{}])^2", lambda x, y: (x - y) ** 2),
        ("exp(x/4)", lambda x, _: exp(x / 4)),
        ("(x-1)^4/50", lambda x, _: (x - 1) ** 4 / 50),
        ("-log(x+12)", lambda x, _: -log(x + 12)),
        ("9/(x+12)", lambda x, _: 9 / (x + 12)),
        ("2*x[{}]-3", lambda _, y: 2 * y - 3),
    ]
    for _ in range(random.randint(1, draft.size)):
        sign = random.choice([1, -1])
        activity = 0.0
        for _ in range(random.randint(1, 4)):
            arc, other, (text, function) = draft.some_arc(), draft.some_arc(), random.choice(shapes)
            activity += function(draft.flows[arc - 1], draft.flows[other - 1])
            draft.lines.append(f"h {draft.rows + 1} {arc} {sign}*({text.format(other)})")
        activity += random.choice([0.25] * draft.size + [0.01, 3, 3, -0.7])
        draft.row([], f"-inf {activity}" if sign > 0 else f"{-activity} inf")
    return draft.squares() if random.random() < 0.4 else draft


def _congestion(random: Random) -> Draft:
    """Commodities on a two-way ring, whose costs meet in each link's total."""
    draft = Draft(random)
    nodes, count = random.randint(3, 6), random.randint(2, 4)
    links = [(node, (node + step) % nodes, draft.number(1, 5)) for node in range(nodes) for step in (1, -1)]
    draft.supplies = [0.0] * (nodes * count)
    for first in range(0, nodes * count, nodes):
        for tail, head, cost in links:
            draft.arc(first + tail, first + head, random.choice([0, draft.number(1, 3)]), "0 inf", cost)
    for link in range(len(links)):
        terms = [(commodity * len(links) + link + 1, 1.0) for commodity in range(count)]
        load = sum(draft.flows[arc - 1] for arc, _ in terms)
        total = draft.arc(0, 0, load, f"0 {random.choice([inf, inf, load + 1])}", 0)
        draft.row([*terms, (total, -1)], "0 0")
        draft.lines.append(f"e {total} (x/{draft.number(1, 4)})^{random.choice([2, 3, 5])}")
    return draft


# Each class, with the outside solver that takes it.
CLASSES: dict[str, tuple[Callable[[Random], Draft], str]] = {
    "network": (lambda random: Draft(random).arcs().disturbed(), "highs-simplex"),
    "rows": (lambda random: Draft(random).arcs().side_rows().disturbed(), "highs-simplex"),
    "gains": (lambda random: Draft(random).arcs(gains=True).disturbed(), "highs-simplex"),
    "gains-rows": (lambda random: Draft(random).arcs(gains=True).side_rows().disturbed(), "highs-simplex"),
    "general": (lambda random: hidden_network(Draft(random)), "highs-simplex"),
    "commodities": (_commodities, "highs-simplex"),
    "ratio": (_ratio, "highs-simplex"),
    "quadratic": (_quadratic, "ipopt-adaptive"),
    "formulas": (_formulas, "ipopt-adaptive"),
    "convex-rows": (_convex_rows, "ipopt-adaptive"),
    "congestion": (_congestion, "ipopt-adaptive"),
}


def random_model(kind: str, seed: int) -> str:
    return CLASSES[kind][0](Random(f"{kind} {seed}")).text()
