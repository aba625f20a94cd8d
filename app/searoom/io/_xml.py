"""XML, read so that it can do no harm, and without regard to namespaces or letter case."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, indent, tostring
from xml.parsers import expat

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from searoom.io._errors import InputError
from searoom.io._limits import MAX_NESTING, MAX_XML_ELEMENTS
from searoom.io._text import decode, misspelling_of

Value = TypeVar("Value")

_DECLARATION = re.compile(r"\s*<\?xml\s[^>]*>", re.IGNORECASE)
_ENCODING = re.compile(rb"""\s*<\?xml\s[^>]*?encoding\s*=\s*["']([\w.-]+)""", re.IGNORECASE)
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Node:
    """An element, with what a message needs to point at it. Names may be asked for in the standard's own case."""

    element: Element
    source: str | Path
    lines: dict[Element, int]

    @property
    def tag(self) -> str:
        return self.element.tag

    def all(self, path: str) -> list["Node"]:
        return [Node(found, self.source, self.lines) for found in self.element.findall(path.lower())]

    def first(self, path: str) -> "Node | None":
        found = self.element.find(path.lower())
        return None if found is None else Node(found, self.source, self.lines)

    def fault(self, cause: str) -> InputError:
        return InputError(self.source, f"line {self.lines[self.element]}", cause)

    def get(self, name: str, read: Callable[[str], Value], path: str = ".") -> Value | None:
        """An attribute, or with "" the text, of this element or of one below it. Absent or blank is None."""
        if (node := self.first(path)) is None:
            return None
        text = node.element.get(name.lower()) if name else node.element.text
        try:
            return read(text.strip()) if text and text.strip() else None
        except ValueError as error:
            raise node.fault(f"{name or node.tag}: {error}") from None

    def require(self, name: str, read: Callable[[str], Value]) -> Value:
        if (value := self.get(name, read)) is None:
            self.check_attributes(name)
            raise self.fault(f"<{self.tag}> has no {name}")
        return value

    def check_children(self, *used: str) -> None:
        """Makers add elements of their own, so only one that is nearly a name in use is refused."""
        for tag, child in {child.tag: child for child in self.all("*")}.items():
            if meant := misspelling_of(tag, used):
                raise child.fault(f"<{tag}> is not a known element; did you mean <{meant}>?")

    def check_attributes(self, *used: str) -> None:
        absent = [name for name in used if name.lower() not in self.element.attrib]
        for name in self.element.attrib:
            if name not in (known.lower() for known in used) and (meant := misspelling_of(name, absent)):
                raise self.fault(f'"{name}" is not a known attribute; did you mean "{meant}"?')


class _Builder(TreeBuilder):
    def __init__(self, source: str | Path) -> None:
        super().__init__()
        self.source, self.depth = source, 0
        self.lines: dict[Element, int] = {}
        self.parser = DefusedXMLParser(target=self, forbid_dtd=True)

    def start(self, tag: str, attributes: dict[str, str], /) -> Element:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise InputError(self.source, None, f"is nested deeper than the limit of {MAX_NESTING} levels")
        if len(self.lines) >= MAX_XML_ELEMENTS:
            raise InputError(self.source, None, f"has more than the limit of {MAX_XML_ELEMENTS:,} XML elements")
        element = super().start(_bare(tag), {_bare(name): value for name, value in attributes.items()})
        self.lines[element] = self.parser.parser.CurrentLineNumber
        return element

    def end(self, tag: str, /) -> Element:
        self.depth -= 1
        return super().end(_bare(tag))


def _bare(name: str) -> str:
    return name.rpartition("}")[2].lower()


def parse_xml(data: bytes, source: str | Path, notes: list[str]) -> Node:
    declared = _ENCODING.match(data[:400])
    text = decode(data, source, notes, declared[1].decode() if declared else None)
    if declaration := _DECLARATION.match(text):  # an editor may have changed the encoding that it names
        text = "\n" * declaration[0].count("\n") + text[declaration.end() :]
    builder = _Builder(source)
    try:
        builder.parser.feed(text.encode(errors="replace"))
        return Node(builder.parser.close(), source, builder.lines)
    except DefusedXmlException:
        raise InputError(
            source, None, "has a DOCTYPE or entities, which no route or chart needs and which can do harm"
        ) from None
    except ParseError as error:
        cut = expat.ErrorString(error.code) in (
            expat.errors.XML_ERROR_NO_ELEMENTS,
            expat.errors.XML_ERROR_UNCLOSED_TOKEN,
        )
        cause = "ends too soon: the file may be cut short" if cut else f"is broken ({expat.ErrorString(error.code)})"
        raise InputError(source, f"line {error.position[0]}", f"the XML {cause}") from None


def xml_bytes(root: Element) -> bytes:
    indent(root)
    text = _NOT_IN_XML.sub(" ", tostring(root, encoding="unicode"))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'.encode()


def decimal(value: float, places: int = 10) -> str:
    """XML Schema's decimals have no exponent."""
    return f"{value:.{places}f}".rstrip("0").removesuffix(".")


def longitude_text(lon: float) -> str:
    """Both RTZ and GPX stop short of +180."""
    return "-180" if (text := decimal(lon)) == "180" else text
