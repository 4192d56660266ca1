"""What the importers share: reading a source table, and writing a case's tables."""
import csv
import sys
from pathlib import Path


def read_rows(path, encoding="utf-8-sig", delimiter=","):
    try:
        with open(path, encoding=encoding, newline="") as file:
            return list(csv.reader(file, delimiter=delimiter))
    except OSError as error:
        sys.exit(f"{path}: {error.strerror}. Name the folder that has the source's tables.")


class CaseFolder:
    """A new folder of tables. One that already has files is refused, since a stale table would join the case."""

    def __init__(self, path, labels):
        self.path, self.labels = Path(path), labels
        if self.path.exists() and (not self.path.is_dir() or any(self.path.iterdir())):
            sys.exit(f"{path} is not an empty folder. Name a new one.")
        self.path.mkdir(parents=True, exist_ok=True)

    def write(self, name, rows):
        """Writes rows that are dictionaries. A cell that is None or missing stays blank."""
        columns = list(dict.fromkeys(column for row in rows for column in row))
        if not rows:
            return
        with open(self.path / f"{name}.csv", "w", encoding="utf-8", newline="") as file:
            writer = csv.writer(file, lineterminator="\n")
            writer.writerow(columns)
            writer.writerows([show(row.get(column)) for column in columns] for row in rows)

    def write_series(self, name, columns):
        """Writes a column for each series, as far as the case's intervals go."""
        if columns:
            self.write(
                name,
                [
                    {"interval": label} | {title: values[t] for title, values in columns.items()}
                    for t, label in enumerate(self.labels)
                ],
            )


def show(value):
    return "" if value is None else f"{value:.12g}" if isinstance(value, float) else value
