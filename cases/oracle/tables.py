"""Reads case tables, as written by a text editor or saved by a spreadsheet."""

import csv
import io
import re
from dataclasses import dataclass
from pathlib import Path

from .errors import OracleError, located

_DELIMITERS = ",;\t"
#: Titles may stand above the header, which has the key column of one of our kinds of table.
_HEADER = re.compile(r'(^|[,;\t])[" ]*(id|case|doubt)[" ]*([,;\t]|\s*$)', re.IGNORECASE)
_REMARKS = ("remark", "remarks", "note", "notes", "comment", "comments")
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d)")


@dataclass(frozen=True)
class Row:
    """The cells that are not empty, by lower-case column name."""

    table: Path
    line: int
    cells: dict[str, str]

    @property
    def place(self) -> str:
        return f"{self.table}:{self.line}"

    def get(self, column: str) -> str:
        return self.cells.get(column, "")

    def need(self, column: str) -> str:
        if column not in self.cells:
            raise OracleError(f"the column {column} is empty")
        return self.cells[column]


def find(path: Path) -> list[Path]:
    """The case tables in or below a folder, or the one table named."""
    if not path.exists():
        raise OracleError(f"{path}: no such file or folder")
    tables = [
        table
        for table in (sorted(path.rglob("*")) if path.is_dir() else [path])
        if table.suffix.lower() == ".csv"
        and table.name != "readings.csv"
        and not table.stem.endswith(".expected")
    ]
    if not tables:
        raise OracleError(f"{path}: no case table (NAME.csv) found")
    return tables


def expected_path(table: Path) -> Path:
    return table.with_suffix(".expected.csv")


def read(table: Path) -> list[Row]:
    with located(str(table)):
        lines = io.StringIO(_decode(table.read_bytes()), newline="").readlines()
    skipped = next((i for i, line in enumerate(lines) if _HEADER.search(line)), None)
    if skipped is None:
        raise OracleError(f"{table}: no line is a header with the column id")
    delimiter = max(_DELIMITERS, key=lines[skipped].count)
    reader = csv.reader(lines[skipped:], delimiter=delimiter, strict=True)
    rows = []
    try:
        columns = [name.strip().lower() for name in next(reader)]
        for name in filter(None, columns):
            if columns.count(name) > 1:
                raise csv.Error(f"the column {name} is there twice")
        for record in reader:
            if any(cell.strip() for cell in record[len(columns) :]):
                raise csv.Error("the row has more cells than the header")
            cells = {
                name: _DECIMAL_COMMA.sub(".", cell.strip()) if _numeric(cell) else cell.strip()
                for name, cell in zip(columns, record, strict=False)
                if cell.strip() and name not in _REMARKS
            }
            if cells:
                rows.append(Row(table, skipped + reader.line_num, cells))
    except csv.Error as error:
        raise OracleError(f"{table}:{skipped + reader.line_num}: {error}") from None
    return rows


def _numeric(cell: str) -> bool:
    return bool(re.fullmatch(r"\s*(Ifc\w+\()?[-+\d,.eE|\s]+\)?\s*", cell))


def _decode(data: bytes) -> str:
    if data[:2] in (b"\xff\xfe", b"\xfe\xff"):
        return data.decode("utf-16", errors="replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")
