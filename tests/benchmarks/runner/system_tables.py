"""A case's tables as plain rows, from a folder or from a file of PGLib-UC. It shares nothing with Maphli's readers."""

import csv
import json
from pathlib import Path
from typing import Any

Row = dict[str, Any]


class Tables:
    def __init__(self, tables: dict[str, list[Row]]) -> None:
        self._tables = tables
        self.count = len(tables["load"])

    def __getitem__(self, name: str) -> list[Row]:
        return self._tables.get(name, [])

    def parts(self, name: str, column: str, owner: Row) -> list[Row]:
        return [row for row in self[name] if row[column] == owner["name"]]

    def cell(self, name: str, t: int, column: str, default: Any = 0.0) -> Any:
        return number(self[name][t], column, default) if self[name] else default

    def varying(self, item: Row, column: str, t: int, default: float = 0.0) -> float:
        """An item's value in one interval."""
        return float(self.cell("series", t, f"{item['name']}.{column}", number(item, column, default)))

    def write(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        for name, rows in ((name, rows) for name, rows in self._tables.items() if rows):
            with open(folder / f"{name}.csv", "w", encoding="utf-8", newline="") as file:
                writer = csv.DictWriter(file, list(dict.fromkeys(column for row in rows for column in row)))
                writer.writeheader()
                writer.writerows(rows)


def number(row: Row, column: str, default: Any = 0.0) -> Any:
    return default if row.get(column) in (None, "") else float(row[column])


def read(path: Path) -> Tables:
    if path.suffix == ".json":
        return _from_pglib(json.loads(path.read_text(encoding="utf-8")))
    return Tables(
        {file.stem: list(csv.DictReader(file.read_text(encoding="utf-8").splitlines())) for file in path.glob("*.csv")}
    )


def _from_pglib(case: Row) -> Tables:
    units, plants, hours = case["thermal_generators"], case["renewable_generators"], range(case["time_periods"])
    return Tables(
        {
            "load": [{"demand": demand} for demand in case["demand"]],
            "thermal": [_unit_from_pglib(name, unit) for name, unit in units.items()],
            "cost_points": [
                {"unit": name} | point for name, unit in units.items() for point in unit["piecewise_production"]
            ],
            "start_costs": [
                {"unit": name, "hours_off": start["lag"], "cost": start["cost"]}
                for name, unit in units.items()
                for start in unit["startup"][1:]
            ],
            "commitment": [{name: 1 for name, unit in units.items() if unit["must_run"]} for _ in hours],
            "renewables": [{"name": name} for name in plants],
            "availability": [{name: plant["power_output_maximum"][t] for name, plant in plants.items()} for t in hours],
            "reserves": [{"name": "reserve", "direction": "up", "minutes": 60, "within_ramps": 1}],
            "series": [
                {"reserve.mw": case["reserves"][t]}
                | {f"{name}.p_min": plant["power_output_minimum"][t] for name, plant in plants.items()}
                for t in hours
            ],
        }
    )


def _unit_from_pglib(name: str, unit: Row) -> Row:
    least, up, down = unit["power_output_minimum"], unit["ramp_up_limit"], unit["ramp_down_limit"]
    return {
        "name": name,
        "p_min": least,
        "p_max": unit["power_output_maximum"],
        "ramp_up": up,
        "ramp_down": down,
        "start_ramp": min(unit["ramp_startup_limit"], least + up),
        "stop_ramp": min(unit["ramp_shutdown_limit"], least + down),
        "min_up": unit["time_up_minimum"],
        "min_down": unit["time_down_minimum"],
        "start_cost": unit["startup"][0]["cost"],
        "was_on": unit["unit_on_t0"],
        "p_start": unit["unit_on_t0"] * unit["power_output_t0"],
        "hours_before": unit["time_up_t0" if unit["unit_on_t0"] else "time_down_t0"],
    }
