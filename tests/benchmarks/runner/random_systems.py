"""Small seeded power systems. Each has most of the features, with linear machines and piecewise-linear costs."""

import random
from collections import defaultdict
from dataclasses import dataclass

from .system_tables import Row, Tables

# One system in so many has a grid meshed enough for Maphli to use distribution factors in place of the voltage law.
MESHED_EVERY, MESHED_LINES, MESHED_INTERVALS = 5, 75, 8

# One in so many is a single bus with so many more units, too dear to run, that Maphli takes its Lagrangian bound.
PADDED_EVERY, PADDING = 10, 750


@dataclass(frozen=True)
class System:
    tables: Tables
    chooses: bool
    secure: bool


def generate(seed: int) -> System:
    maker = _Maker(seed)
    maker.add_grid()
    maker.add_units()
    maker.add_renewables()
    if maker.is_padded:
        maker.add_idle_units()
    else:
        maker.add_water()
        maker.add_store()
        maker.add_groups_and_caps()
    maker.add_reserves()
    maker.tables["series"] = maker.by_interval(maker.series) if maker.series else []
    maker.tables["commitment"] = maker.by_interval(maker.states) if maker.states else []
    return System(Tables(dict(maker.tables)), maker.chooses, secure=maker.chance(0.1 if maker.is_meshed else 0.5))


class _Maker:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.is_meshed = seed % MESHED_EVERY == 0
        self.is_padded = seed % PADDED_EVERY == 1
        self.chooses = self.is_meshed or self.is_padded or self.chance(0.8)
        self.count = MESHED_INTERVALS if self.is_meshed or self.is_padded else self.random.randint(2, 7)
        self.buses = [f"B{k}" for k in range(10 if self.is_meshed else self.random.choice([1, 3, 4, 5]))]
        self.buses = self.buses[:1] if self.is_padded else self.buses
        self.tables: dict[str, list[Row]] = defaultdict(list)
        self.series: dict[str, list[float | None]] = {}
        self.states: dict[str, list[float | None]] = {}

    def chance(self, share: float) -> bool:
        return self.random.random() < share

    def between(self, least: float, most: float) -> float:
        return round(self.random.uniform(least, most), 3)

    def maybe(self, share: float, least: float, most: float) -> float | None:
        return self.between(least, most) if self.chance(share) else None

    def by_interval(self, columns: dict[str, list[float | None]]) -> list[Row]:
        return [
            {"interval": t + 1} | {title: values[t] for title, values in columns.items()} for t in range(self.count)
        ]

    def vary(self, share: float, title: str, least: float, most: float) -> None:
        if self.chance(share):
            self.series[title] = [self.maybe(0.6, least, most) for _ in range(self.count)]

    def place(self, name: str) -> Row:
        return {"name": name, "bus": self.random.choice(self.buses)}

    def add_grid(self) -> None:
        is_even, shed, surplus = self.chance(0.5), self.maybe(0.7, 100, 900), self.maybe(0.5, 10, 300)
        self.tables["intervals"] = [
            {
                "interval": t + 1,
                "hours": 1 if is_even else self.random.choice([0.5, 1, 2]),
                "shed_price": shed,
                "surplus_price": surplus,
            }
            for t in range(self.count)
        ]
        levels = [self.between(120, 380) / len(self.buses) for _ in range(self.count)]
        self.tables["load"] = self.by_interval(
            {bus: [self.between(0.7 * level, 1.3 * level) for level in levels] for bus in self.buses}
        )
        if len(self.buses) == 1:
            return
        pairs = [(bus, self.random.choice(self.buses[:k])) for k, bus in enumerate(self.buses) if k]
        pairs += [
            self.random.sample(self.buses, 2)
            for _ in range(MESHED_LINES - len(pairs) if self.is_meshed else self.random.randint(0, 3))
        ]
        size = 0.15 if self.is_meshed else 1
        for k, (one, other) in enumerate(pairs):
            self.tables["lines"].append(
                {
                    "name": f"L{k}",
                    "from": one,
                    "to": other,
                    "x": self.between(0.05, 0.3),
                    "p_max": self.maybe(0.9, 60 * size, 160 * size),
                    "p_emergency": self.maybe(0.5, 90 * size, 200 * size),
                }
            )
            self.vary(0.1, f"L{k}.p_max", 40 * size, 150 * size)
        if self.chance(0.6):
            one, other = self.random.sample(self.buses, 2)
            self.tables["links"] = [
                {
                    "name": "Cable",
                    "from": one,
                    "to": other,
                    "p_max": self.between(10, 60),
                    "loss_0": self.maybe(0.3, 0, 1),
                    "loss_1": self.maybe(0.5, 0, 0.05),
                }
            ]
            self.vary(0.3, "Cable.p_max", 0, 50)

    def add_units(self) -> None:
        for name in (f"G{k}" for k in range(self.random.randint(3, 5))):
            most = self.between(60, 180)
            least = self.between(0.1 * most, 0.5 * most)
            unit = self.place(name) | {
                "p_min": least,
                "p_max": most,
                "start_cost": self.between(0, 600),
                "p_start": self.maybe(0.6, least, most),
                "min_up": self.maybe(0.7, 0, 5),
                "min_down": self.random.choice([0, 1, 2, 3]),
                "hours_before": self.maybe(0.8, 0.5, 6),
                "ramp_up": self.maybe(0.6, 15, 80),
                "ramp_down": self.maybe(0.6, 15, 80),
                "start_ramp": self.maybe(0.6, least, most),
                "stop_ramp": self.maybe(0.6, least, most),
                "rate_up": self.maybe(0.5, 1, 6),
                "rate_down": self.maybe(0.5, 1, 6),
            }
            self.tables["thermal"].append(unit | self._add_cost(name, least, most))
            for step in range(1, self.random.randint(1, 3)):
                self.tables["start_costs"].append(
                    {"unit": name, "hours_off": 2 * step, "cost": 600 * step + self.between(0, 500)}
                )
            self.vary(0.2, f"{name}.p_max", 0.7 * most, most)
            self.vary(0.2, f"{name}.p_min", least, 0.6 * most)
            if self.chance(0.25 if self.chooses else 0.6):
                self.states[name] = [
                    self.random.choice([0, 1, 1] + 8 * [None] * self.chooses) for _ in range(self.count)
                ]

    def _add_cost(self, name: str, least: float, most: float) -> Row:
        slope, cost = self.between(10, 60), self.between(50, 500)
        if self.chance(0.5):
            self.vary(0.4, f"{name}.cost_1", 10, 60)
            return {"cost_0": cost, "cost_1": slope}
        output = 0.0
        for reached in (least, self.between(0.6 * most, 0.9 * most), most):
            cost, output, slope = cost + slope * (reached - output), reached, slope + self.between(0, 15)
            self.tables["cost_points"].append({"unit": name, "mw": output, "cost": cost})
        return {}

    def add_idle_units(self) -> None:
        for k in range(PADDING):
            unit = {"p_min": 0, "p_max": 0.001, "cost_0": 1e4, "cost_1": 0}
            self.tables["thermal"].append(self.place(f"Idle{k}") | unit)

    def add_water(self) -> None:
        names = ["Upper", "Lower"][: self.random.choice([0, 1, 2, 2])]
        for name in names:
            self.tables["reservoirs"].append(
                self.place(name)
                | {
                    "downstream": "Lower" if name != names[-1] else None,
                    "v_min": 1,
                    "v_max": 2,
                    "v_start": self.between(1.1, 1.9),
                    "v_end_min": self.between(1, 1.2),
                    "inflow": self.between(10, 40),
                    "release_min": self.maybe(0.4, 0, 10),
                    "delay": self.random.choice([0, 1, 1.5]),
                    "release_before": self.between(0, 20),
                }
            )
            self.vary(0.2, f"{name}.v_max", 1.5, 2)
            self.tables["releases"] += [
                {"reservoir": name, "hours_before": hours, "release": self.between(0, 50)}
                for hours in (0.5, 1.25)
                if self.chance(0.5)
            ]
            self._add_turbines(name)
        if len(names) == 2 and self.chance(0.4):
            self.tables["pumps"] = [
                {"name": "Lift", "reservoir": "Upper", "source": "Lower", "q_max": 15, "mw_per_flow": 1.6}
            ]
        self.tables["cuts"] = [
            {"name": f"C{k}", "constant": 9000 * size} | {name: self.between(2000, 4000) * size for name in names}
            for k, size in enumerate([1, 2, 4])
            if names and self.chance(0.8)
        ]

    def _add_turbines(self, lake: str) -> None:
        has_planes = self.chance(0.5)
        for name in (f"{lake}{k}" for k in range(self.random.randint(1, 2))):
            curve = {"p_max": self.maybe(0.7, 20, 50)} if has_planes else {"p_q": self.between(0.6, 1.3)}
            own_bus = self.place(name) if self.chance(0.3) else {"name": name}
            self.tables["turbines"].append(own_bus | {"reservoir": lake, "q_max": self.between(20, 50)} | curve)
            self.vary(0.2, f"{name}.q_max", 0, 50)
        if has_planes:
            self.tables["planes"] += [
                {"reservoir": lake, "constant": 0, "q": self.between(1, 1.3), "v": 0, "spill": 0},
                {"reservoir": lake, "constant": 5, "q": 0.6, "v": self.between(2, 8), "spill": -0.02},
            ]

    def add_renewables(self) -> None:
        if self.chance(0.8):
            self.tables["renewables"] = [
                self.place("Wind") | {"cost": self.maybe(0.5, -5, 10), "p_min": self.maybe(0.3, 0, 30)}
            ]
            self.tables["availability"] = self.by_interval(
                {"Wind": [max(0, self.between(-20, 150)) for _ in range(self.count)]}
            )
            self.vary(0.3, "Wind.cost", 0, 20)

    def add_store(self) -> None:
        if self.chance(0.6):
            self.tables["storage"] = [
                self.place("Battery")
                | {
                    "e_max": 80,
                    "e_start": self.between(0, 80),
                    "e_end_min": self.between(0, 30),
                    "p_max": self.between(20, 50),
                    "efficiency_in": self.between(0.8, 1),
                    "efficiency_out": self.between(0.8, 1),
                }
            ]

    def add_groups_and_caps(self) -> None:
        plants = [
            row["name"]
            for table in ("thermal", "turbines", "reservoirs", "renewables", "storage")
            for row in self.tables[table]
        ]
        for name in ("North", "South"):
            is_limited = name == "South" and self.chance(0.5)
            self.tables["groups"].append(
                {"name": name}
                | (
                    {"p_min": self.maybe(0.5, 0, 60), "p_max": self.between(100, 250), "price": self.maybe(0.5, 5, 80)}
                    if is_limited
                    else {}
                )
            )
            self.tables["members"] += [
                {"group": name, "plant": plant} for plant in plants if self.chance(0.6) or plant == "G0"
            ]
            self.tables["members"] += [{"group": name, "bus": bus} for bus in self.buses[1:] if self.chance(0.2)]
        if self.chance(0.3):
            self.tables["emissions"] = [
                {"name": "CO2", "limit": self.between(60, 150) * self.count, "G0": 1, "G1": 0.6}
            ]

    def add_reserves(self) -> None:
        for name, direction in (("Spin", "up"), ("Flex", "up"), ("Down", "down")):
            if self.chance(0.5):
                self.tables["reserves"].append(
                    {
                        "name": name,
                        "direction": direction,
                        "minutes": self.random.choice([10, 30]),
                        "mw": self.between(0, 25),
                        "load_share": self.maybe(0.5, 0, 0.06),
                        "group": self.random.choice([None, None, *(group["name"] for group in self.tables["groups"])]),
                        "sustain": self.maybe(0.4, 0.5, 4),
                        "within_ramps": 1 if direction == "up" and self.chance(0.4) else None,
                    }
                )
                self.vary(0.4, f"{name}.mw", 0, 35)
