"""The choice between readings where the standard is unclear; see docs/readings.md."""

import csv
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from .errors import OracleError

REJECT = "reject"


@cache
def _catalogue() -> dict[str, list[str]]:
    names: dict[str, list[str]] = {}
    with (Path(__file__).parents[1] / "readings.csv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            names.setdefault(row["doubt"], []).append(row["reading"])
    return names


def names_of(doubt: str) -> list[str]:
    if doubt not in _catalogue():
        raise OracleError(f"{doubt!r} is not a doubt of cases/readings.csv")
    return _catalogue()[doubt]


@dataclass
class Readings:
    """Takes the recommended reading of every doubt, except one, and notes what was on offer."""

    dialect: str
    doubt: str = ""
    reading: str = ""
    #: The doubt under which the case is open, while the readings of another are being tried.
    case_doubt: str = ""
    offered: dict[str, list[str]] = field(default_factory=dict)

    def choose(self, doubt: str, *names: str, within: tuple[str, ...] | None = None) -> str:
        """One of `names`, the first being recommended. Outside `within` there is no doubt."""
        assert set(names) <= set(names_of(doubt))
        if within is not None and self.dialect not in within:
            names = names[:1]
        known = self.offered.setdefault(doubt, [])
        known += [name for name in names if name not in known]
        return self.reading if doubt == self.doubt and self.reading in names else names[0]
