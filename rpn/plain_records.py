"""Typed records as plain JSON values, and back again with every field checked.

A record is a NamedTuple or a dataclass, and its annotations say what each field may hold. What is read may come from a
browser or from a student's file, so nothing in it is trusted.
"""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, fields, is_dataclass
from decimal import Decimal
from enum import Enum
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, TypeVar, Union, cast, get_args, get_origin, get_type_hints

from rpn.errors import RpnError
from rpn.machine import Instruction, Model
from rpn.machine.number_keys import register_value
from rpn.text import quoted, visible

Record = TypeVar("Record")
_LARGEST_INTEGER = 10**15  # JavaScript holds any smaller one exactly
_NUMBER = re.compile(r"-?[0-9]{1,120}(\.[0-9]{1,120})?([eE][-+]?[0-9]{1,3})?")


class DamagedRecordError(RpnError):
    """A record is not what it should be. The message names the field."""


class NewerRecordError(RpnError):
    """A later version of rpn wrote this record."""


@dataclass(frozen=True)
class Between:
    """Marks an annotated number as having these limits."""

    least: float
    most: float


FreeText = Annotated[str, "any characters"]
"""A user's own text. A plain `str` may hold no control characters, so that it is safe to show."""
Count = Annotated[int, Between(0, _LARGEST_INTEGER)]


def to_plain(value: object) -> Any:
    """A record as dicts, lists, strings and numbers. A calculator's numbers become text, so that they stay exact."""
    if isinstance(value, Enum):
        return value.value
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, Decimal):
        return str(value)
    if isinstance(value, Instruction):
        return value.name
    if isinstance(value, tuple) and hasattr(value, "_fields"):
        return {name: to_plain(each) for name, each in zip(value._fields, value, strict=True)}
    if isinstance(value, tuple | list):
        return [to_plain(each) for each in value]
    if isinstance(value, frozenset):
        return sorted(value)
    assert is_dataclass(value), type(value)
    return {each.name: to_plain(getattr(value, each.name)) for each in fields(value)}


def read_versioned(text: str | bytes, version_key: str, latest: int) -> dict[str, Any]:
    """The fields of a JSON object that states its version under this key, which is taken out."""
    try:
        found = json.loads(text)
    except (ValueError, RecursionError):
        raise DamagedRecordError("it is not JSON, or is cut short") from None
    version = found.pop(version_key, None) if isinstance(found, dict) else None
    require(type(version) is int and version >= 1, f"it does not start with {quoted(version_key)} and a version")
    if cast(int, version) > latest:
        raise NewerRecordError(f"a later version of rpn wrote it, and this one reads up to version {latest}")
    return cast(dict[str, Any], found)


def require(condition: object, otherwise: str) -> None:
    """Raise DamagedRecordError with this message unless the condition holds."""
    if not condition:
        raise DamagedRecordError(otherwise)


def from_plain(kind: type[Record], value: object, model: Model | None = None, place: str = "") -> Record:
    """The record that `to_plain` gave this value for. `model` has any instructions in it, and `place` is its name."""
    return cast(Record, _read(kind, value, model, place))


def _read(kind: Any, value: object, model: Model | None, place: str) -> object:
    origin, arguments = get_origin(kind), get_args(kind)
    if kind == FreeText:
        require(isinstance(value, str), f"{place} should be text")
        return value
    if origin is Annotated:
        number, limits = _read(arguments[0], value, model, place), arguments[1]
        require(limits.least <= number <= limits.most, f"{place} should be from {limits.least:g} to {limits.most:g}")
        return number
    if origin in (Union, UnionType):
        return _read_one_of(arguments, value, model, place)
    if origin is Literal:
        require(value in arguments, f"{place} should be one of {', '.join(map(repr, arguments))}")
        return value
    if origin in (tuple, list, frozenset):
        require(isinstance(value, list), f"{place} should be a list")
        items = cast(list[object], value)
        is_fixed = origin is tuple and arguments[-1] is not Ellipsis
        kinds = arguments if is_fixed else arguments[:1] * len(items)
        require(len(kinds) == len(items), f"{place} should have {len(kinds)} items")
        return origin(_read(kinds[at], item, model, f"{place}[{at}]") for at, item in enumerate(items))
    if kind is not Instruction and (is_dataclass(kind) or hasattr(kind, "_fields")):
        return _read_fields(kind, value, model, place)
    return _read_single(kind, value, model, place)


def _read_one_of(kinds: tuple[Any, ...], value: object, model: Model | None, place: str) -> object:
    """The value as the first of these kinds that fits it. If none does, the error is that of the last."""
    if value is None and NoneType in kinds:
        return None
    *others, last = (kind for kind in kinds if kind is not NoneType)
    for kind in others:
        try:
            return _read(kind, value, model, place)
        except DamagedRecordError:
            continue
    return _read(last, value, model, place)


def _read_fields(kind: Any, value: object, model: Model | None, place: str) -> object:
    require(isinstance(value, dict), f"{place or 'it'} should be a record")
    given, wanted, prefix = cast(dict[str, object], value), _annotations(kind), f"{place}." if place else ""
    for name in given:
        require(name in wanted, f"{place or 'it'} has an unknown field, {quoted(name)}")
    for name in wanted:
        require(name in given, f"{prefix}{name} is missing")
    return kind(**{name: _read(each, given[name], model, prefix + name) for name, each in wanted.items()})


@cache
def _annotations(kind: type) -> Mapping[str, Any]:
    return get_type_hints(kind, include_extras=True)


def _read_single(kind: Any, value: object, model: Model | None, place: str) -> object:
    if kind is bool:
        require(isinstance(value, bool), f"{place} should be true or false")
    elif kind is str:
        is_safe = isinstance(value, str) and visible(value) == value and not re.search("[\ud800-\udfff]", value)
        require(is_safe, f"{place} should be plain text")
    elif kind in (int, float):
        is_number = type(value) in (int, kind) and abs(cast(float, value)) <= _LARGEST_INTEGER
        require(is_number, f"{place} should be a {'whole ' if kind is int else ''}number")
    elif kind is Decimal:
        return _read_decimal(value, place)
    elif kind is Instruction:
        assert model
        require(isinstance(value, str) and value in model.instructions, f"{place} is no {model.name} instruction")
        return model.instructions[cast(str, value)]
    else:
        require(value in [each.value for each in kind], f"{place} is no {kind.__name__}")
        return kind(value)
    return value


def _read_decimal(value: object, place: str) -> Decimal:
    """A number that a register can hold, with its sign even if it is zero."""
    require(isinstance(value, str) and _NUMBER.fullmatch(value), f"{place} should be a number, in quotes")
    try:
        register_value(cast(str, value))
    except ValueError as error:
        raise DamagedRecordError(f"{place}: {error}") from None
    return Decimal(cast(str, value))
