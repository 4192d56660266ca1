"""A thermal unit in an integer program, in the formulation of Morales-España, Latorre and Ramos (2013)."""

from itertools import pairwise
from math import inf

from .integer_program import IntegerProgram, Sum, Value, total
from .system_tables import Row, Tables, number

INSTANT = 1e-6


class Unit:
    """Its states, starts, stops and outputs, by interval. `times` has the start of each interval, and the end."""

    def __init__(self, program: IntegerProgram, tables: Tables, row: Row, times: list[float], chooses: bool) -> None:
        self.program, self.tables, self.row, self.times = program, tables, row, times
        self.was_on = int(number(row, "was_on", number(row, "p_start") > 0))
        self.began = -number(row, "hours_before", inf)
        intervals = range(tables.count)
        given = [tables.cell("commitment", t, row["name"], None if chooses else 1) for t in intervals]
        self.on = [program.variable(state or 0, 1 if state is None else state, integer=chooses) for state in given]
        self.starts = [program.variable(0, 1, integer=chooses) for _ in intervals]
        self.stops: list[Value] = [*(program.variable(0, 1, integer=chooses) for _ in intervals), 0.0]
        self.outputs = [self._add_output(t) for t in intervals]
        for t in intervals:
            self._add_changes(t, keeps_rules=chooses)
            self._add_start_cost(t)
            self._add_rise(t, 0.0, self.outputs[t])
            self._add_fall(t)

    def add_reserve(self, reserve: Row, t: int) -> Sum:
        is_up, (least, most) = reserve["direction"] == "up", self._range(t)
        rate = number(self.row, "rate_up" if is_up else "rate_down", inf)
        held = self.program.variable(0, rate * number(reserve, "minutes"))
        if number(reserve, "within_ramps"):
            self._add_rise(t, held, self.outputs[t])
        else:
            self.program.at_most(
                held, most * self.on[t] - self.outputs[t] if is_up else self.outputs[t] - least * self.on[t]
            )
        return held

    def _range(self, t: int) -> tuple[float, float]:
        return self.tables.varying(self.row, "p_min", t), self.tables.varying(self.row, "p_max", t)

    def _add_output(self, t: int) -> Sum:
        (least, most), on, hours = self._range(t), self.on[t], self.times[t + 1] - self.times[t]
        points = [
            (number(point, "mw"), number(point, "cost")) for point in self.tables.parts("cost_points", "unit", self.row)
        ]
        if not points:
            output = least * on + self.program.variable()
            cost = self.tables.varying(self.row, "cost_0", t) * on + self.tables.varying(self.row, "cost_1", t) * output
        else:
            weights = [self.program.variable(0, 1) for _ in points]
            self.program.equal(total(weights), on)
            output = least * on + self.program.variable()
            self.program.equal(output, total(mw * weight for (mw, _), weight in zip(points, weights)))
            cost = total(money * weight for (_, money), weight in zip(points, weights))
        self.program.costs.append(hours * cost)
        return output

    def _add_changes(self, t: int, keeps_rules: bool) -> None:
        program, on = self.program, self.on[t]
        program.equal(on - (self.on[t - 1] if t else self.was_on), self.starts[t] - self.stops[t])
        for changes, column, state, began_so in (
            (self.starts, "min_up", on, self.was_on),
            (self.stops, "min_down", 1 - on, 1 - self.was_on),
        ):
            hours = number(self.row, column) - INSTANT if keeps_rules else 0
            recent = [changes[s] for s in range(t + 1) if s == t or self.times[t] - self.times[s] < hours]
            program.at_most(total(recent) + began_so * (self.times[t] - self.began < hours), state)
        if keeps_rules and t == 0 and number(self.row, "p_start") > number(self.row, "stop_ramp", inf):
            program.equal(self.stops[0], 0)

    def _add_start_cost(self, t: int) -> None:
        steps = [(0.0, number(self.row, "start_cost"))]
        steps += sorted(
            (number(step, "hours_off"), number(step, "cost"))
            for step in self.tables.parts("start_costs", "unit", self.row)
        )
        kinds = [self.program.variable(0, 1) for _ in steps]
        self.program.equal(total(kinds), self.starts[t])
        self.program.costs += [cost * kind for (_, cost), kind in zip(steps, kinds)]
        stops = [(self.began, 1.0 - self.was_on), *zip(self.times[:t], self.stops)]
        for kind, ((hours, _), (colder, _)) in zip(kinds, pairwise(steps)):
            self.program.at_most(
                kind, total(stop for time, stop in stops if hours <= self.times[t] - time + INSTANT < colder)
            )

    def _ramp(self, t: int, column: str) -> float:
        """From the middle of the last interval to the middle of this one."""
        before = self.times[max(1, t)] - self.times[max(1, t) - 1]
        return float(number(self.row, column, inf)) * (before + self.times[t + 1] - self.times[t]) / 2

    def _add_rise(self, t: int, held: Value, output: Sum) -> None:
        """Limits the output, with a reserve that keeps to the ramps."""
        most, ramp, start, stop = self._range(t)[1], self._ramp(t, "ramp_up"), self.starts[t], self.stops[t + 1]
        start_cap, stop_cap = (min(most, number(self.row, column, inf)) for column in ("start_ramp", "stop_ramp"))
        cuts = [(most - start_cap) * start, (most - stop_cap) * stop]
        runs_on = (
            number(self.row, "min_up") > self.times[t + 1] - self.times[t] + INSTANT
            and self.row.get("was_on") is not None
        )
        for cut in [total(cuts)] if runs_on else cuts:
            self.program.at_most(output + held, most * self.on[t] - cut)
        if ramp < most and (t or self.row.get("p_start") not in (None, "")):
            before = self.outputs[t - 1] if t else number(self.row, "p_start")
            least_before = self._range(t - 1)[0] if t else 0
            self.program.at_most(
                output + held - before, ramp * (self.on[t] - start) + start_cap * start - least_before * self.stops[t]
            )

    def _add_fall(self, t: int) -> None:
        before, most = (self.outputs[t - 1], self._range(t - 1)[1]) if t else (number(self.row, "p_start"),) * 2
        if (ramp := self._ramp(t, "ramp_down")) < most:
            cap = min(most, number(self.row, "stop_ramp", inf)) if t else most
            self.program.at_most(before - self.outputs[t], ramp * (self.on[t] - self.starts[t]) + cap * self.stops[t])
