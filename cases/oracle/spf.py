"""Reads ISO 10303-21 files that are known to be sound. It checks no schema rule."""

import re
from collections.abc import Iterator

from .attributes import ATTRIBUTES, SUPERTYPES, names_of
from .errors import OracleError
from .model import Entity, Model, Typed, Value

_TOKEN = re.compile(r"/\*.*?\*/|'(?:[^']|'')*'|\"[^\"]*\"|[-+#.\w]+|\S", re.DOTALL)


def _tokens(text: str) -> Iterator[tuple[str, int]]:
    line, position = 1, 0
    for match in _TOKEN.finditer(text):
        line += text.count("\n", position, match.start())
        position = match.start()
        if not match[0].startswith("/*"):
            yield match[0], line


class _Parser:
    def __init__(self, text: str) -> None:
        self._tokens = _tokens(text)
        self.next, self.line = next(self._tokens, ("", 1))
        self.instances: dict[int, Entity] = {}

    def take(self, wanted: str | None = None) -> str:
        token = self.next
        if not token:
            raise OracleError(f"line {self.line}: the file ends too early")
        if wanted not in (None, token):
            raise OracleError(f"line {self.line}: expected {wanted!r}, found {token[:40]!r}")
        self.next, self.line = next(self._tokens, ("", self.line))
        return token

    def instance(self, token: str) -> Entity:
        """The instance of that name, which stays without a kind until it is defined."""
        if not token[1:].isdecimal():
            raise OracleError(f"line {self.line}: {token!r} is not an instance name")
        return self.instances.setdefault(int(token[1:]), Entity("", f"undefined {token}"))

    def values(self) -> list[Value]:
        self.take("(")
        values: list[Value] = []
        while self.next != ")":
            if values:
                self.take(",")
            values.append(self.value())
        self.take()
        return values

    def value(self) -> Value:
        if self.next == "(":
            return self.values()
        token = self.take()
        if token in ("$", "*"):
            return None
        if token.startswith("#"):
            return self.instance(token)
        if token[0].isalpha():
            self.take("(")
            typed = Typed(token.upper(), self.value())
            self.take(")")
            return typed
        return token

    def definition(self, name: str) -> None:
        entity, line = self.instance(name), self.line
        if entity.kind:
            raise OracleError(f"line {line}: {name} is defined twice")
        self.take("=")
        if self.next == "(":
            self.complex_instance(entity)
        else:
            entity.kind = self.take().upper()
            values = self.values()
            entity.values = dict(zip(names_of(entity.kind, len(values)), values, strict=False))
        entity.label = f"line {line}: {name} {entity.kind}"
        self.take(";")

    def complex_instance(self, entity: Entity) -> None:
        """Each part holds the attributes that it declares itself: the last ones of its list."""
        self.take("(")
        while self.next != ")":
            kind = self.take().upper()
            names = ATTRIBUTES.get(kind, [])
            entity.values.update(zip(reversed(names), reversed(self.values()), strict=False))
            if not entity.kind or (names and kind not in SUPERTYPES):
                entity.kind = kind
        self.take()


def read(data: bytes) -> Model:
    utf16 = data[:2] in (b"\xff\xfe", b"\xfe\xff")
    parser = _Parser(data.decode("utf-16" if utf16 else "utf-8-sig", errors="replace"))
    parser.take("ISO-10303-21")
    while (token := parser.take()) != "END-ISO-10303-21":
        if token.startswith("#"):
            parser.definition(token)
    return Model({number: e for number, e in parser.instances.items() if e.kind})


def read_value(text: str) -> Value:
    return _Parser(text).value()
