"""Writes Part 21 files."""

import hashlib
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from ..arithmetic import PRECISION, Real, decimal, mp

_REFERENCE = re.compile(r"#(\d+)")
_GLOBAL_ID = "'<GlobalId>'"
_DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$"
_HEADER = """ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('ViewDefinition [{view}]'),'2;1');
FILE_NAME('model.ifc','2024-01-01T00:00:00',(''),(''),'ifc-gauge','ifc-gauge','');
FILE_SCHEMA(('{schema}'));
ENDSEC;
DATA;
"""
LENGTH, ANGLE = "LENGTHUNIT", "PLANEANGLEUNIT"


def real(value: Real) -> str:
    digits, _, exponent = repr(float(value) + 0.0).partition("e")
    digits = digits.removesuffix("0") if digits.endswith(".0") else digits
    return digits + ("" if "." in digits else ".") + (f"E{int(exponent)}" if exponent else "")


def listed(items: Iterable[str]) -> str:
    return f"({','.join(items)})"


def shuffled(items: Sequence[str]) -> list[str]:
    """The same on every platform and in every release of Python."""
    return sorted(items, key=lambda item: hashlib.sha256(item.encode()).digest())


@dataclass(frozen=True)
class Unit:
    """An SI unit with a prefix or, if it has a `base`, a named multiple of another unit."""

    kind: str
    name: str = ""
    factor: str = "1"
    base: "Unit | None" = None
    has_offset: bool = False
    measure: str = ""

    @property
    def size(self) -> Real:
        return decimal(self.factor) * (self.base.size if self.base else 1)

    def times(self, factor: str, name: str) -> "Unit":
        return Unit(self.kind, name, factor, self)

    def write(self, file: "File") -> str:
        is_length = self.kind == LENGTH
        if not self.base:
            prefix = f".{self.name}." if self.name else "$"
            name = "METRE" if is_length else "RADIAN"
            return file.add(f"IFCSIUNIT(*,.{self.kind}.,{prefix},.{name}.)")
        measure = self.measure or ("IFCLENGTHMEASURE" if is_length else "IFCPLANEANGLEMEASURE")
        value = f"{measure}({real(decimal(self.factor))})"
        factor = file.add(f"IFCMEASUREWITHUNIT({value},{self.base.write(file)})")
        exponents = file.add(f"IFCDIMENSIONALEXPONENTS({int(is_length)},0,0,0,0,0,0)")
        values = f"{exponents},.{self.kind}.,'{self.name}',{factor}"
        if self.has_offset:
            return file.add(f"IFCCONVERSIONBASEDUNITWITHOFFSET({values},0.)")
        return file.add(f"IFCCONVERSIONBASEDUNIT({values})")


METRE, RADIAN = Unit(LENGTH), Unit(ANGLE)


class File:
    """A project. Its methods take metres and radians, and return references such as `#12`."""

    def __init__(
        self,
        dialect: str,
        length: Unit = METRE,
        angle: Unit = RADIAN,
        *,
        schema: str = "",
        other_units: Callable[["File"], list[str]] = lambda _: [],
        shares: bool = False,
    ) -> None:
        self.dialect = dialect
        self.schema = schema or ("IFC4X1" if dialect == "legacy" else "IFC4X3_ADD2")
        self.instances: dict[str, str] = {}
        self.asked = ""
        self._metres, self._radians = length.size, angle.size
        self._shared: dict[str, str] | None = {} if shares else None
        units = [*other_units(self), length.write(self), angle.write(self)]
        assignment = self.add(f"IFCUNITASSIGNMENT({listed(units)})")
        self.world = self.axes(0, 0, 0)
        self.context = self.add(
            f"IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,{self.length(PRECISION)},{self.world},$)"
        )
        self.project = self.rooted("IFCPROJECT", f"$,$,$,({self.context}),{assignment}", "Project")
        self._site = self._axis_context = ""

    def add(self, instance: str) -> str:
        reference = f"#{len(self.instances) + 1}"
        self.instances[reference] = instance
        return reference

    def share(self, instance: str) -> str:
        """In a file that shares, an equal instance is used again."""
        if self._shared is None:
            return self.add(instance)
        if instance not in self._shared:
            self._shared[instance] = self.add(instance)
        return self._shared[instance]

    def rooted(self, entity: str, values: str, name: str = "") -> str:
        label = f"'{name}'" if name else "$"
        return self.add(f"{entity}({_GLOBAL_ID},$,{label},$,{values})")

    def nest(self, whole: str, parts: Sequence[str]) -> None:
        self.rooted("IFCRELNESTS", f"{whole},{listed(parts)}")

    def rewrite(self, reference: str, position: int, value: str) -> None:
        """Replaces an attribute, counted from 0. No text in the instance may hold a comma."""
        entity, _, values = self.instances[reference][:-1].partition("(")
        attributes = re.split(r",(?![^(]*\))", values)
        attributes[position : position + 1] = [value]
        self.instances[reference] = f"{entity}{listed(attributes)}"

    def last(self, entity: str) -> str:
        return [name for name, it in self.instances.items() if it.startswith(f"{entity}(")][-1]

    def contain(self, product: str) -> None:
        if not self._site:
            place = self.local(self.world)
            self._site = self.rooted("IFCSITE", f"$,{place},$,$,.ELEMENT.,$,$,$,$,$", "Site")
            self.rooted("IFCRELAGGREGATES", f"{self.project},({self._site})")
        self.rooted("IFCRELCONTAINEDINSPATIALSTRUCTURE", f"({product}),{self._site}")

    def length(self, metres: Real) -> str:
        return real(metres / self._metres)

    def angle(self, radians: Real) -> str:
        return real(radians / self._radians)

    def point(self, *metres: Real) -> str:
        return self.share(f"IFCCARTESIANPOINT({listed(map(self.length, metres))})")

    def direction(self, ratios: Sequence[Real]) -> str:
        return self.share(f"IFCDIRECTION({listed(map(real, ratios))})") if ratios else "$"

    def axes(self, *origin: Real, z: Sequence[Real] = (), x: Sequence[Real] = ()) -> str:
        point = self.point(*origin)
        if len(origin) == 2:
            return self.share(f"IFCAXIS2PLACEMENT2D({point},{self.direction(x)})")
        return self.share(f"IFCAXIS2PLACEMENT3D({point},{self.direction(z)},{self.direction(x)})")

    def heading(self, x: Real, y: Real, angle: Real) -> str:
        return self.axes(x, y, x=mp.cos_sin(angle))

    def local(self, axes: str, within: str = "$") -> str:
        return self.add(f"IFCLOCALPLACEMENT({within},{axes})")

    def shape(self, *views: tuple[str, int, str]) -> str:
        """Each view is an identifier, a dimension and a curve."""
        self._axis_context = self._axis_context or self.add(
            "IFCGEOMETRICREPRESENTATIONSUBCONTEXT('Axis','Model',*,*,*,*,"
            f"{self.context},$,.MODEL_VIEW.,$)"
        )
        representations = [
            self.add(f"IFCSHAPEREPRESENTATION({self._axis_context},'{name}','Curve{n}D',({curve}))")
            for name, n, curve in views
        ]
        return self.add(f"IFCPRODUCTDEFINITIONSHAPE($,$,{listed(representations)})")

    def renumber(self, numbers: Iterable[int]) -> None:
        """Gives the instances these numbers, in their order."""
        names = {old: f"#{new}" for old, new in zip(self.instances, numbers, strict=False)}
        self.asked = names[self.asked]
        self.instances = {
            names[old]: _REFERENCE.sub(lambda match: names[match[0]], instance)
            for old, instance in self.instances.items()
        }

    def reorder(self, references: Iterable[str]) -> None:
        self.instances = {reference: self.instances[reference] for reference in references}

    def text(self, seed: str) -> str:
        """`seed` makes the GlobalIds differ from those of other files."""
        view = "Alignment-basedView" if self.schema == "IFC4X3_ADD2" else "NotAssigned"
        lines = [_HEADER.format(view=view, schema=self.schema)]
        for reference, instance in self.instances.items():
            digest = hashlib.sha256(f"{seed}{reference}".encode()).digest()
            global_id = _DIGITS[digest[0] % 4] + "".join(_DIGITS[b % 64] for b in digest[1:22])
            lines.append(f"{reference}={instance.replace(_GLOBAL_ID, repr(global_id))};\n")
        return "".join([*lines, "ENDSEC;\nEND-ISO-10303-21;\n"])
