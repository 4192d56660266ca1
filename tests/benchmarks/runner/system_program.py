"""
A case with linear machines and costs as one integer program, written from the manual and apart from Maphli's code.
The grid has an angle at each bus, and a whole copy of itself for each outage.
"""

from collections import defaultdict
from itertools import accumulate
from math import inf

from .integer_program import IntegerProgram, Sum, Value, total
from .system_tables import Row, Tables, number
from .unit_program import Unit

VOLUME_PER_FLOW_HOUR = 0.0036


def build(tables: Tables, chooses: bool, secure: bool) -> IntegerProgram:
    system = _System(tables, chooses)
    system.add_water()
    system.add_stores()
    for t in range(tables.count):
        system.add_renewables(t)
        system.add_requirements(t)
        system.add_grid(t, secure)
    system.add_emission_caps()
    return system.program


class _System:
    def __init__(self, tables: Tables, chooses: bool) -> None:
        self.tables, self.program = tables, IntegerProgram()
        self.hours = [tables.cell("intervals", t, "hours", 1.0) for t in range(tables.count)]
        self.times = [0.0, *accumulate(self.hours)]
        self.has_grid = bool(tables["lines"] or tables["links"])
        self.injections: dict[tuple[str, int], list[Value]] = defaultdict(list)
        self.outputs: dict[tuple[str, int], Sum] = {}
        self.volumes: dict[tuple[str, int], Sum] = {}
        self.spills: dict[tuple[str, int], Sum] = {}
        self.flows: dict[tuple[str, int], Sum] = {}
        self.energies: dict[tuple[str, int], Sum] = {}
        self.units = [Unit(self.program, tables, row, self.times, chooses) for row in tables["thermal"]]
        for unit in self.units:
            for t, output in enumerate(unit.outputs):
                self._give(unit.row, t, output)

    def add_renewables(self, t: int) -> None:
        for plant in self.tables["renewables"]:
            output = self.program.variable(*self._range_of_renewable(plant, t))
            self.program.costs.append(self.hours[t] * self.tables.varying(plant, "cost", t) * output)
            self._give(plant, t, output)

    def add_stores(self) -> None:
        for store in self.tables["storage"]:
            before: Value = number(store, "e_start")
            for t, hours in enumerate(self.hours):
                drawn, given = (self.program.variable(0, self.tables.varying(store, "p_max", t)) for _ in range(2))
                energy = self.program.variable(
                    number(store, "e_end_min") * (t + 1 == len(self.hours)), number(store, "e_max")
                )
                gain = number(store, "efficiency_in", 1) * drawn - given * (1 / number(store, "efficiency_out", 1))
                self.program.equal(energy, before + hours * gain)
                self._give(store, t, given - drawn)
                self.energies[store["name"], t] = before = energy

    def add_water(self) -> None:
        tables, program, last = self.tables, self.program, self.tables.count - 1
        for t in range(tables.count):
            for lake in tables["reservoirs"]:
                least = max(tables.varying(lake, "v_min", t), number(lake, "v_end_min") if t == last else -inf)
                self.volumes[lake["name"], t] = program.variable(least, tables.varying(lake, "v_max", t))
                self.spills[lake["name"], t] = program.variable(0, number(lake, "spill_max", inf))
                self._add_turbines(lake, t)
                program.at_most(tables.varying(lake, "release_min", t), self._release(lake, t))
            for pump in tables["pumps"]:
                self.flows[pump["name"], t] = program.variable(0, tables.varying(pump, "q_max", t))
                self._give(pump, t, -number(pump, "mw_per_flow") * self.flows[pump["name"], t])
        for lake in tables["reservoirs"]:
            self._add_balances(lake)
        if tables["cuts"]:
            future = program.variable(-inf)
            program.costs.append(1000 * future)
            for cut in tables["cuts"]:
                saving = total(
                    number(cut, lake["name"]) * self.volumes[lake["name"], last] for lake in tables["reservoirs"]
                )
                program.at_most(0.001 * (number(cut, "constant") - saving), future)

    def add_requirements(self, t: int) -> None:
        for group in self.tables["groups"]:
            output = total(self.outputs[name, t] for name in self._members(group["name"]))
            if (price := number(group, "price", None)) is not None:
                below, above = self.program.variable(), self.program.variable()
                self.program.costs.append(self.hours[t] * price * (below + above))
                output += below - above
            self.program.at_most(self.tables.varying(group, "p_min", t, -inf), output)
            self.program.at_most(output, self.tables.varying(group, "p_max", t, inf))
        for reserve in self.tables["reserves"]:
            zone = [
                row["bus"] for row in self.tables["members"] if row["group"] == reserve.get("group") and row.get("bus")
            ]
            load = sum(load for bus, load in self._loads(t).items() if bus in zone or not zone)
            need = self.tables.varying(reserve, "mw", t) + number(reserve, "load_share") * load
            self.program.at_most(need, total(self._list_reserves(reserve, t)))

    def add_emission_caps(self) -> None:
        for cap in self.tables["emissions"]:
            emission = total(
                hours * number(cap, unit.row["name"]) * output
                for unit in self.units
                for hours, output in zip(self.hours, unit.outputs)
            )
            self.program.at_most(emission, number(cap, "limit"))

    def add_grid(self, t: int, secure: bool) -> None:
        lines, loads = self.tables["lines"], self._loads(t)
        for link in self.tables["links"]:
            most = self.tables.varying(link, "p_max", t)
            for sender, receiver in ((link["from"], link["to"]), (link["to"], link["from"])):
                flow = self.program.variable(0, most)
                self.injections[sender, t].append(-1 * flow)
                self.injections[receiver, t].append((1 - number(link, "loss_1")) * flow)
            self.injections[link["to"], t].append(-number(link, "loss_0"))
        buses = sorted({item[end] for item in lines + self.tables["links"] for end in ("from", "to")}) or [""]
        injections = {
            bus: total([*self.injections[bus, t], -loads.get(bus, 0), self._add_imbalance(t, loads.get(bus, 0))])
            for bus in buses
        }
        self._add_flows(injections, [(line, self.tables.varying(line, "p_max", t, inf)) for line in lines])
        for lost in lines if secure else []:
            others = [line for line in lines if line is not lost]
            if _joins(others, lost["from"], lost["to"]):
                self._add_flows(
                    injections,
                    [
                        (line, self.tables.varying(line, "p_emergency", t, self.tables.varying(line, "p_max", t, inf)))
                        for line in others
                    ],
                )

    def _give(self, plant: Row, t: int, output: Sum) -> None:
        self.outputs[plant["name"], t] = output
        self.injections[self._bus_of(plant), t].append(output)

    def _bus_of(self, plant: Row) -> str:
        if not self.has_grid or plant.get("bus"):
            return plant["bus"] if self.has_grid else ""
        return next(str(lake["bus"]) for lake in self.tables["reservoirs"] if lake["name"] == plant["reservoir"])

    def _loads(self, t: int) -> dict[str, float]:
        loads = {bus: float(load) for bus, load in self.tables["load"][t].items() if bus != "interval"}
        return loads if self.has_grid else {"": sum(loads.values())}

    def _range_of_renewable(self, plant: Row, t: int) -> tuple[float, float]:
        most = self.tables.cell("availability", t, plant["name"])
        return min(most, self.tables.varying(plant, "p_min", t)), most

    def _turbines(self, lake: Row) -> list[Row]:
        return self.tables.parts("turbines", "reservoir", lake)

    def _release(self, lake: Row, t: int) -> Sum:
        return total(
            [self.spills[lake["name"], t], *(self.flows[turbine["name"], t] for turbine in self._turbines(lake))]
        )

    def _add_turbines(self, lake: Row, t: int) -> None:
        turbines, has_planes = self._turbines(lake), self.tables.parts("planes", "reservoir", lake)
        for turbine in turbines:
            flow = self.flows[turbine["name"], t] = self.program.variable(0, self.tables.varying(turbine, "q_max", t))
            output = (
                self.program.variable(0, number(turbine, "p_max", inf)) if has_planes else number(turbine, "p_q") * flow
            )
            self._give(turbine, t, output)
        self._add_planes(lake, t, 0.0, total(self.flows[turbine["name"], t] for turbine in turbines))

    def _add_planes(self, lake: Row, t: int, held: Value, discharge: Value) -> None:
        output = total(self.outputs[turbine["name"], t] for turbine in self._turbines(lake))
        for plane in self.tables.parts("planes", "reservoir", lake):
            self.program.at_most(
                output + held,
                total(
                    [
                        number(plane, "constant"),
                        number(plane, "q") * discharge,
                        number(plane, "v") * self.volumes[lake["name"], t],
                        number(plane, "spill") * self.spills[lake["name"], t],
                    ]
                ),
            )

    def _add_balances(self, lake: Row) -> None:
        name, tables = lake["name"], self.tables
        arrivals = [
            span
            for above in tables["reservoirs"]
            if above.get("downstream") == name
            for span in self._list_arrivals(above)
        ]
        before: Value = number(lake, "v_start")
        for t, hours in enumerate(self.hours):
            pumped = total(
                (pump["reservoir"] == name) * self.flows[pump["name"], t]
                - (pump["source"] == name) * self.flows[pump["name"], t]
                for pump in tables["pumps"]
            )
            own = hours * (tables.cell("inflow", t, name, number(lake, "inflow")) + pumped - self._release(lake, t))
            overlaps = (
                (min(end, self.times[t + 1]) - max(start, self.times[t]), flow) for start, end, flow in arrivals
            )
            arrived = total(overlap * flow for overlap, flow in overlaps if overlap > 1e-9)
            self.program.equal((self.volumes[name, t] - before) * (1 / VOLUME_PER_FLOW_HOUR), own + arrived)
            before = self.volumes[name, t]

    def _list_arrivals(self, lake: Row) -> list[tuple[float, float, Value]]:
        """Each span of time over which one steady release reaches the reservoir below."""
        earlier = sorted(
            (-number(row, "hours_before"), number(row, "release"))
            for row in self.tables.parts("releases", "reservoir", lake)
        )
        starts: list[tuple[float, Value]] = [(-inf, number(lake, "release_before")), *earlier]
        starts += [(self.times[t], self._release(lake, t)) for t in range(self.tables.count)]
        ends, delay = [*(start for start, _ in starts[1:]), self.times[-1]], number(lake, "delay")
        return [(start + delay, end + delay, flow) for (start, flow), end in zip(starts, ends)]

    def _members(self, group: str | None) -> set[str]:
        """With no group, every thermal unit and turbine."""
        rows = [row for row in self.tables["members"] if row["group"] == group]
        names, buses = ({row[column] for row in rows if row.get(column)} for column in ("plant", "bus"))
        others = {plant["name"] for plant in self.tables["renewables"] + self.tables["storage"]} & names
        return others | {
            plant["name"]
            for plant in self.tables["thermal"] + self.tables["turbines"]
            if not group or {plant["name"], plant.get("reservoir")} & names or self._bus_of(plant) in buses
        }

    def _list_reserves(self, reserve: Row, t: int) -> list[Value]:
        members, is_up = self._members(reserve.get("group")), reserve["direction"] == "up"
        held: list[Value] = [unit.add_reserve(reserve, t) for unit in self.units if unit.row["name"] in members]
        for plant in (plant for plant in self.tables["renewables"] if plant["name"] in members):
            (least, most), output = self._range_of_renewable(plant, t), self.outputs[plant["name"], t]
            held.append(most - output if is_up else output - least)
        for store in (store for store in self.tables["storage"] if store["name"] in members):
            own, energy = self.program.variable(), self.energies[store["name"], t]
            self.program.at_most(
                own + (1 if is_up else -1) * self.outputs[store["name"], t], self.tables.varying(store, "p_max", t)
            )
            room = (number(store, "e_max") - energy) * (1 / number(store, "efficiency_in", 1))
            self.program.at_most(
                (number(reserve, "sustain") or self.hours[t]) * own,
                number(store, "efficiency_out", 1) * energy if is_up else room,
            )
            held.append(own)
        for lake in self.tables["reservoirs"]:
            turbines = [turbine for turbine in self._turbines(lake) if turbine["name"] in members]
            output = total(self.outputs[turbine["name"], t] for turbine in turbines)
            held.append(self._add_headroom(lake, turbines, output, reserve, t) if is_up and turbines else output)
        return held

    def _add_headroom(self, lake: Row, admitted: list[Row], output: Sum, reserve: Row, t: int) -> Sum:
        held, turbines, planes = (
            self.program.variable(),
            self._turbines(lake),
            self.tables.parts("planes", "reservoir", lake),
        )
        widest = {turbine["name"]: self.tables.varying(turbine, "q_max", t) for turbine in admitted}
        self.program.at_most(
            held + output,
            sum(
                number(turbine, "p_max", inf) if planes else number(turbine, "p_q") * widest[turbine["name"]]
                for turbine in admitted
            ),
        )
        self._add_planes(
            lake, t, held, total(widest.get(turbine["name"], self.flows[turbine["name"], t]) for turbine in turbines)
        )
        if sustain := number(reserve, "sustain"):
            flow = sum(number(turbine, "q_max") for turbine in turbines)
            yields = [
                (number(plane, "constant") + number(plane, "v") * number(lake, "v_min")) / flow + number(plane, "q")
                for plane in planes
            ]
            stored = (self.volumes[lake["name"], t] - self.tables.varying(lake, "v_min", t)) * (
                1 / VOLUME_PER_FLOW_HOUR
            )
            self.program.at_most(
                sustain * held, min(yields or [number(turbine, "p_q") for turbine in turbines]) * stored
            )
        return held

    def _add_imbalance(self, t: int, load: float) -> Sum:
        parts = []
        for column, most, sign in (("shed_price", load, 1), ("surplus_price", inf, -1)):
            if (price := self.tables.cell("intervals", t, column, None)) is not None and most > 0:
                power = self.program.variable(0, most)
                self.program.costs.append(self.hours[t] * price * power)
                parts.append(sign * power)
        return total(parts)

    def _add_flows(self, injections: dict[str, Sum], lines: list[tuple[Row, float]]) -> None:
        angles = {bus: self.program.variable(-inf) for bus in injections}
        outflows: dict[str, list[Value]] = defaultdict(list)
        for line, rating in lines:
            flow = self.program.variable(-rating, rating)
            self.program.equal(number(line, "x") * flow, angles[line["from"]] - angles[line["to"]])
            outflows[line["from"]].append(flow)
            outflows[line["to"]].append(-1 * flow)
        for bus, injection in injections.items():
            self.program.equal(total(outflows[bus]), injection)


def _joins(lines: list[Row], start: str, goal: str) -> bool:
    reached = {start}
    while (
        more := {line[end] for line in lines for end in ("from", "to") if {line["from"], line["to"]} & reached}
        - reached
    ):
        reached |= more
    return goal in reached
