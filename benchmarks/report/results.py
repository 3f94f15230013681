"""The stored results: a JSON file for each table, with a record for each row."""

import json
import re
from dataclasses import replace
from pathlib import Path

from benchmarks.report.tables import UNMEASURED, Table
from lessico.files import write_bytes

FOLDER = Path(__file__).parents[1] / "results"


def load(folder: Path, name: str) -> Table:
    # Decimals stay text, so that 0.10 keeps the precision that it was given with.
    stored = json.loads((folder / f"{name}.json").read_bytes(), parse_float=str)
    rows = [list(row.values()) for row in stored["rows"]]
    return Table(list(stored["rows"][0]), rows, processor=stored.get("processor"))


def completed(folder: Path, name: str, new: Table) -> Table:
    """With its unmeasured cells from the stored table's row and column of the same names."""
    if not (folder / f"{name}.json").exists():
        return new
    old = load(folder, name)
    records = {
        tuple(row[: new.labels]): dict(zip(old.heading, row, strict=True)) for row in old.rows
    }

    def filled(row: list[object]) -> list[object]:
        record = records.get(tuple(row[: new.labels]), {})
        cells = zip(new.heading, row, strict=True)
        return [record.get(column) if cell is UNMEASURED else cell for column, cell in cells]

    return replace(new, rows=[filled(row) for row in new.rows])


def save(folder: Path, name: str, table: Table) -> None:
    """A line for each row, so that a diff shows which figures moved."""
    assert len(set(table.heading)) == len(table.heading), f"{name}: a column's name is repeated"
    records = (
        ", ".join(f"{_json(key)}: {_json(c)}" for key, c in zip(table.heading, row, strict=True))
        for row in table.rows
    )
    rows = ",\n".join(f"    {{{record}}}" for record in records)
    processor = f'  "processor": {_json(table.processor)},\n' if table.processor else ""
    write_bytes(folder / f"{name}.json", f'{{\n{processor}  "rows": [\n{rows}\n  ]\n}}\n'.encode())


def _json(cell: object) -> str:
    if isinstance(cell, str) and re.fullmatch(r"-?(0|[1-9]\d*)(\.\d+)?", cell):
        return cell
    return json.dumps(cell, ensure_ascii=False)
