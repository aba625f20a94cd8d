"""The parts from which a JSON format's schema is made, and pydantic's findings as one clear message."""

import unicodedata
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, ClassVar, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError, model_validator
from pydantic.alias_generators import to_camel
from pydantic_core import PydanticCustomError

from searoom.io import (
    MAX_NAME_CHARS,
    InputError,
    json_place,
    misspelling_of,
    name_key,
    parse_choice,
    parse_number,
    quoted,
    ranged,
    ranged_whole,
    suggestion,
    within_range,
)
from searoom.model import parse_latitude, parse_longitude

_CAUSES = {
    "missing": "is required, but missing",
    "model_type": "must be an object, in {{ }}",
    "list_type": "must be a list, in [ ]",
    "string_type": "must be text, in quotes",
    "bool_type": "must be true or false",
    "bool_parsing": "must be true or false",
    "too_short": "must not be empty",
    "too_long": "has {actual_length} entries, and the limit is {max_length}",
    "string_too_long": "is longer than the limit of {max_length} characters",
    "value_error": "{error}",
}


def clean_name(value: object) -> str:
    """A name on one line, with no control characters. Raises ValueError with the cause."""
    if isinstance(value, bool) or not isinstance(value, str | int):
        raise ValueError("must be text, in quotes")
    if len(name := str(value).strip()) > MAX_NAME_CHARS:
        raise ValueError(f"is longer than the limit of {MAX_NAME_CHARS} characters")
    name = "".join(" " if unicodedata.category(letter) in ("Cc", "Cs", "Zl", "Zp") else letter for letter in name)
    return unicodedata.normalize("NFC", name).strip()


def number(field: str) -> BeforeValidator:
    return BeforeValidator(lambda value: ranged(field, value))


def whole(field: str) -> BeforeValidator:
    return BeforeValidator(lambda value: ranged_whole(field, value))


def choice(*choices: str) -> BeforeValidator:
    return BeforeValidator(lambda value: parse_choice(value, choices))


def _degrees(field: str, parse: Callable[[str], float]) -> Callable[[object], float]:
    def read(value: object) -> float:
        try:
            degrees = parse_number(value)
        except ValueError:
            if not isinstance(value, str):
                raise
            degrees = parse(value)
        return within_range(field, degrees)

    return read


latitude, longitude = _degrees("lat", parse_latitude), _degrees("lon", parse_longitude)

Name = Annotated[str, BeforeValidator(clean_name)]
Latitude = Annotated[float, BeforeValidator(latitude)]
Longitude = Annotated[float, BeforeValidator(longitude)]
Course = Annotated[float, BeforeValidator(lambda value: ranged("course_deg", value) % 360)]
Speed = Annotated[float, number("speed_kn")]
Seconds = Annotated[float, number("t_s")]
Mmsi = Annotated[int, whole("mmsi")]
Flag = Annotated[bool, BeforeValidator(lambda value: value.strip() if isinstance(value, str) else value)]


def fault_at(step: str, cause: str) -> PydanticCustomError:
    """An error that an object's validator lays at one of its fields."""
    return PydanticCustomError("at_field", "{cause}", {"step": step, "cause": cause})


class Entry(BaseModel):
    """A JSON object. Keys may be in any letter case, null is the same as absent, and an unknown key is an error."""

    model_config = ConfigDict(defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _spell_keys(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        fields, spelt = cls.model_fields, {}
        for key, value in given.items():
            name = key if key in fields else cls._field_for(key)
            if name in spelt:
                raise fault_at(key, "is given twice")
            if name:
                spelt[name] = value
        return {name: value for name, value in spelt.items() if value is not None}

    @classmethod
    def _field_for(cls, key: str) -> str | None:
        for name in cls.model_fields:
            if name_key(name) == name_key(key):
                return name
        raise fault_at(key, f"is not a known field; {suggestion(key, cls.model_fields)}")

    def given(self) -> dict[str, Any]:
        """The fields that the file states, so that the defaults stand once, in the model."""
        return {name: getattr(self, name) for name in self.model_fields_set}


class ForeignEntry(Entry):
    """An object of someone else's format, which may hold more than we use. Only a near miss of a key is an error."""

    other_names: ClassVar[dict[str, str]] = {}  # of its fields, in other layouts

    @classmethod
    def _field_for(cls, key: str) -> str | None:
        names = {name: name for name in cls.model_fields} | cls.other_names
        if meant := misspelling_of(key, names):
            raise fault_at(key, f'is not a known field; did you mean "{to_camel(meant)}"?')
        return {name_key(spelling): name for spelling, name in names.items()}.get(name_key(key))


Document = TypeVar("Document", bound=Entry)


def validate(schema: type[Document], document: Any, source: str | Path | None) -> Document:
    try:
        return schema.model_validate(document)
    except ValidationError as errors:
        error = errors.errors()[0]
        facts = error.get("ctx", {})
        steps = (*error["loc"], facts["step"]) if "step" in facts else error["loc"]
        cause = _CAUSES[error["type"]].format(**facts) if error["type"] in _CAUSES else error["msg"]
        raise InputError(source, _named_place(steps, document), cause) from None


def _named_place(steps: tuple[str | int, ...], document: Any) -> str:
    """In the file's own spelling, and with the ship's name, which is easier to find than her number."""
    spelt, inner, name = list[str | int](), document, None
    for step in steps:
        if isinstance(inner, dict):
            name = name or (inner.get("name") if spelt else None)
            keys = (key for key in inner if name_key(key) == name_key(str(step)))
            spelt.append(step if step in inner else next(keys, step))
            inner = inner.get(spelt[-1])
        else:
            spelt.append(step)
            inner = inner[step] if isinstance(inner, list) and isinstance(step, int) else None
    return json_place(spelt) + (f" ({quoted(name)})" if isinstance(name, str) else "")
