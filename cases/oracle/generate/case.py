"""A row of a generated table, with the file that it names."""

import re
from dataclasses import dataclass

from .file import File

ALIGNMENTS = ("legacy", "layout", "geometry")
DIALECTS = (*ALIGNMENTS, "curve")
_LEVELS = ("core", "edge", "extreme")
#: In IFC 4.3, where it has three attributes.
_WITHOUT_POSITION = re.compile(r"IFCLINEARPLACEMENT\([^,]+,[^,]+,\$\)")


def _is_rule(level: str) -> bool:
    return level not in _LEVELS and not level.startswith("U")


@dataclass(frozen=True)
class Case:
    cells: dict[str, str]
    text: str = ""


@dataclass(frozen=True)
class Group:
    """What the cases with one prefix of their id have in common."""

    name: str
    mistake: str
    clause: str
    question: str = ""

    def row(self, name: str, level: str, catches: str, dialects: str, **cells: object) -> Case:
        """In place of a level, an open case has its doubt and an invalid one its rule."""
        head = {"id": f"{self.name}/{name}", "verdict": "valid", "level": level, "catches": catches}
        if level.startswith("U"):
            head |= {"verdict": "open", "level": "", "doubt": level}
        elif _is_rule(level):
            head |= {"id": f"invalid/{head['id']}", "verdict": "invalid", "level": ""}
            cells = {"rule": level, "mistake": "rule", **cells}
        if self.question:
            head["question"] = self.question
        head |= {"mistake": self.mistake, "clause": self.clause, "dialects": dialects}
        return Case(head | {column: str(cell) for column, cell in cells.items()})

    def converted(
        self, name: str, level: str, catches: str, dialects: str, file: File, **cells: object
    ) -> Case:
        """The file is in the first dialect, and the suite converts it to the others."""
        path = f"{self.name}-{name}.ifc"
        if not _is_rule(level) and any(map(_WITHOUT_POSITION.fullmatch, file.instances.values())):
            cells["bsi"] = "LIP002: a reader could copy a stored position instead of computing it"
        row = self.row(name, level, catches, dialects, file=path, curve=file.asked, **cells)
        return Case(row.cells, file.text(path))

    def single(self, name: str, level: str, catches: str, file: File, **cells: object) -> Case:
        """Asked in the file's own dialect alone."""
        return self.converted(name, level, catches, file.dialect, file, **cells)

    def written(self, name: str, level: str, catches: str, file: File, **cells: object) -> Case:
        """For a form of file that conversion would lose. The id ends in the dialect."""
        return self.single(f"{name}-{file.dialect}", level, catches, file, **cells)
