"""Reads ifcXML files that are known to be sound. An id such as "i24" is instance 24."""

import re
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from .errors import OracleError
from .model import Entity, Model, Typed, Value

_XSI = "{http://www.w3.org/2001/XMLSchema-instance}"
#: Relationships stand inside their relating object.
_INVERSES = ("IsNestedBy", "IsDecomposedBy")


def _local(name: str) -> str:
    return re.split("[}:]", name)[-1]


class _Reader:
    def __init__(self) -> None:
        self.by_id: dict[str, Entity] = {}
        self.anonymous: list[Entity] = []

    def named(self, name: str) -> Entity:
        return self.by_id.setdefault(name, Entity("", f"undefined id {name}"))

    def item(self, element: Element) -> Value:
        tag = _local(element.tag)
        if tag.endswith("-wrapper"):
            return Typed(tag.removesuffix("-wrapper").upper(), element.text)
        return self.entity(element)

    def entity(self, element: Element) -> Entity:
        if target := element.get("ref") or element.get("href", "").removeprefix("#"):
            return self.named(target)
        if name := element.get("id"):
            entity = self.named(name)
        else:
            entity = Entity("", "")
            self.anonymous.append(entity)
        # Where xsi:type may be left out there is only one type, so its name is never needed.
        entity.kind = _local(element.get(f"{_XSI}type", element.tag)).upper()
        entity.label = f"{name or 'unnamed'} {entity.kind}"
        entity.values.update((key.lower(), text) for key, text in element.items())
        for child in element:
            attribute = _local(child.tag)
            if len(child) and _local(child[0].tag).startswith("Ifc"):
                entity.values[attribute.lower()] = [self.item(item) for item in child]
            elif set(child.keys()) - {f"{_XSI}nil"} or len(child):
                entity.values[attribute.lower()] = self.entity(child)
            if attribute in _INVERSES and entity.has(attribute):
                for relation in entity.children(attribute):
                    relation.values["relatingobject"] = entity
        return entity


def read(data: bytes) -> Model:
    try:
        root = ElementTree.fromstring(data)
    except ElementTree.ParseError as error:
        raise OracleError(str(error)) from None
    reader = _Reader()
    for element in root:
        if _local(element.tag) != "header":
            reader.entity(element)
    instances: dict[int, Entity] = {}
    for name, entity in reader.by_id.items():
        if re.fullmatch(r"i\d+", name):
            instances[int(name[1:])] = entity
        else:
            reader.anonymous.append(entity)
    instances.update((-index, entity) for index, entity in enumerate(reader.anonymous, start=1))
    return Model(instances)
