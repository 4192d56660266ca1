"""Writes a hydrothermal case's exact model for Ipopt, from the tables alone, with the driver's h lines for the curves.

It covers what the shipped cases use: one-hour intervals, whole delays, reserves and lines. Upward hydro reserve counts
from each turbine's capacity at the start volume.
"""

from collections import defaultdict
from math import inf
from pathlib import Path

from .system_tables import Row, number, read

VOLUME_PER_FLOW = 3600e-6


def exact_model(case: Path) -> str:
    return _ExactModel(case).text()


def _output(reservoir: Row, turbine: Row, start: str, end: str, flow: str) -> str:
    """The turbine's MW as an expression."""
    if "p_q" in turbine:
        terms = {"p_0": "1", "p_v": "v", "p_q": "q", "p_vq": "v*q", "p_vv": "v*v", "p_qq": "q*q"}
        return _polynomial(turbine, terms).replace("v", end).replace("q", flow)
    means = {"head_0": "1", "head_1": "(u+v)/2", "head_2": "(u*u+u*v+v*v)/3", "head_3": "(u*u+v*v)*(u+v)/4"}
    terms = {"rho_0": "1", "rho_h": "h", "rho_q": "q", "rho_hq": "h*q", "rho_hh": "h*h", "rho_qq": "q*q"}
    text = f"0.0098*h*q*{_polynomial(turbine, terms)}".replace("h", _polynomial(reservoir, means))
    return text.replace("u", start).replace("v", end).replace("q", flow)


def _polynomial(row: Row, terms: dict[str, str]) -> str:
    return "(" + "+".join(f"{number(row, column)}*{term}" for column, term in terms.items()) + ")"


def _capacity(reservoir: Row, turbine: Row) -> float:
    volume = str(number(reservoir, "v_start"))
    curve = compile(_output(reservoir, turbine, volume, volume, "q"), "curve", "eval")
    return max(eval(curve, {"q": number(turbine, "q_max") * step / 200}) for step in range(201))


class _ExactModel:
    def __init__(self, case: Path) -> None:
        self._tables = read(case)
        self._lines: list[str] = []
        self._columns = self._rows = 0
        self._reservoirs = {row["name"]: row for row in self._tables["reservoirs"]}
        self._volumes = {name: self._column(*[number(row, "v_start")] * 2) for name, row in self._reservoirs.items()}
        self._arrivals: dict[tuple[str, int], list[int]] = defaultdict(list)
        self._capacity = sum(_capacity(self._reservoirs[row["reservoir"]], row) for row in self._tables["turbines"])

    def text(self) -> str:
        for hour, load in enumerate(self._tables["load"]):
            buses: dict[str, list[tuple[int, float]]] = defaultdict(list)
            hydro = self._add_water(hour, buses)
            units = self._add_units(hour, buses)
            self._add_lines(hour, buses)
            total = sum(float(value) for bus, value in load.items() if bus != "interval")
            for bus, terms in buses.items():
                self._row(terms, *[number(load, bus) if bus else total] * 2)
            for reserve in self._tables["reserves"]:
                self._add_reserve(reserve, total, hydro, units)
        return "\n".join([f"p min 1 {self._columns}", "o full", *self._lines, ""])

    def _column(self, low: float, high: float, cost: float = 0, square: float = 0) -> int:
        self._columns += 1
        self._lines.append(f"a 1 1 {low} {high} {cost}")
        self._lines += [f"q {self._columns} {self._columns} {square}"] if square else []
        return self._columns

    def _row(self, terms: list[tuple[int, float]], low: float, high: float) -> int:
        self._rows += 1
        self._lines += [f"r {self._rows} {low} {high}", *(f"t {self._rows} {arc} {value}" for arc, value in terms)]
        return self._rows

    def _bus(self, row: Row) -> str:
        return row["bus"] if self._tables["lines"] else ""

    def _add_water(self, hour: int, buses: dict[str, list[tuple[int, float]]]) -> list[int]:
        outputs, balances = [], {}
        is_last = hour + 1 == len(self._tables["load"])
        for name, row in self._reservoirs.items():
            least, most = number(row, "v_min"), number(row, "v_max")
            bounds = (number(row, "v_end_min"), number(row, "v_end_max", most)) if is_last else (least, most)
            start, end = self._volumes[name], self._column(*bounds)
            releases = [self._column(0, number(row, "spill_max", inf))]
            for turbine in (turbine for turbine in self._tables["turbines"] if turbine["reservoir"] == name):
                releases.append(self._column(number(turbine, "q_min"), number(turbine, "q_max")))
                outputs.append(self._column(number(turbine, "p_min", -inf), inf))
                curve = _output(row, turbine, f"x[{start}]", f"x[{end}]", f"x[{releases[-1]}]")
                self._lines.append(f"h {self._row([(outputs[-1], -1)], 0, 0)} 1 {curve}")
                buses[self._bus(row)].append((outputs[-1], 1))
            self._arrivals[row["downstream"], hour + int(number(row, "delay"))] += releases
            self._volumes[name] = end
            stored = [(end, 1 / VOLUME_PER_FLOW), (start, -1 / VOLUME_PER_FLOW)]
            balances[name] = stored + [(release, 1.0) for release in releases]
        for name, terms in balances.items():
            series = self._tables["inflow"]
            inflow = number(series[hour], name) if series else number(self._reservoirs[name], "inflow")
            self._row(terms + [(release, -1) for release in self._arrivals[name, hour]], inflow, inflow)
        return outputs

    def _add_units(self, hour: int, buses: dict[str, list[tuple[int, float]]]) -> list[tuple[Row, int]]:
        states = self._tables["commitment"][hour] if self._tables["commitment"] else {}
        units = []
        for unit in (unit for unit in self._tables["thermal"] if number(states, unit["name"], 1)):
            output = self._column(*(number(unit, column) for column in ("p_min", "p_max", "cost_1", "cost_2")))
            self._column(1, 1, number(unit, "cost_0"))
            buses[self._bus(unit)].append((output, 1))
            units.append((unit, output))
        return units

    def _add_lines(self, hour: int, buses: dict[str, list[tuple[int, float]]]) -> None:
        names = sorted({line[end] for line in self._tables["lines"] for end in ("from", "to")})
        angles = {name: self._column(*((-inf, inf) if index else (0, 0))) for index, name in enumerate(names)}
        price = number(self._tables["intervals"][hour], "loss_price") if self._tables["intervals"] else 0
        for line in self._tables["lines"]:
            rating = number(line, "p_max", inf)
            flow = self._column(-rating, rating, square=price * number(line, "r") / 100)
            self._row([(flow, number(line, "x") / 100), (angles[line["from"]], -1), (angles[line["to"]], 1)], 0, 0)
            buses[line["from"]].append((flow, -1))
            buses[line["to"]].append((flow, 1))

    def _add_reserve(self, reserve: Row, load: float, hydro: list[int], units: list[tuple[Row, int]]) -> None:
        sign = 1.0 if reserve["direction"] == "up" else -1.0
        terms = [(output, -sign) for output in hydro]
        for unit, output in units:
            held = self._column(0, number(unit, f"rate_{reserve['direction']}", inf) * number(reserve, "minutes"))
            self._row([(output, 1), (held, sign)], number(unit, "p_min"), number(unit, "p_max"))
            terms.append((held, 1))
        wanted = number(reserve, "mw") + number(reserve, "load_share") * load
        self._row(terms, wanted - (self._capacity if sign > 0 else 0), inf)
