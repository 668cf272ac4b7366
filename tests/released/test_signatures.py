"""Every call that a release allowed can still be made. `signatures.py` wrote each record from that release's code."""

import inspect
from inspect import Parameter
from pathlib import Path
from pkgutil import resolve_name

import pytest

from tests.released.signatures import members, signature_of

RECORDS = sorted(Path(__file__).parent.glob("*/signatures.txt"))
# The docs have always called `rpn.machine` internal. A `State` comes only from a machine, and its fields follow the
# calculators' rules as those become better known.
CHANGED_ON_PURPOSE = ("rpn.machine:State(", "rpn.machine:State.just_stored")
POSITIONAL = (Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD)
VARIADIC = (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)


def parsed(parameters):
    return inspect.signature(eval(f"lambda {parameters}: None"))


def breaks(old, new):
    """The ways in which a call that suits the old signature could fail, or mean something else, with the new one."""
    positions = [name for name, each in new.parameters.items() if each.kind in POSITIONAL]
    for position, (name, was) in enumerate(old.parameters.items()):
        now = new.parameters.get(name)
        if now is None:
            yield f"{name} has gone"
        elif was.kind in POSITIONAL and positions[position : position + 1] != [name]:
            yield f"{name} has moved"
        elif now.kind not in (was.kind, Parameter.POSITIONAL_OR_KEYWORD):
            yield f"{name} is passed differently"
        elif was.default is not was.empty and now.default != was.default:
            yield f"{name} has another default"
    for name, now in new.parameters.items():
        if name not in old.parameters and now.default is now.empty and now.kind not in VARIADIC:
            yield f"{name} is new and required"


def breaks_of_line(line):
    name, bracket, parameters = line.partition("(")
    try:
        value = resolve_name(name)
    except (ImportError, AttributeError):
        owner, _, field = name.rpartition(".")  # A dataclass's field with no default is no attribute of its class.
        return [] if ":" in owner and not breaks_of_line(owner) and field in members(resolve_name(owner)) else ["gone"]
    if not bracket:
        return []
    new = signature_of(value)
    return ["no longer a function or class"] if new is None else list(breaks(parsed(parameters[:-1]), new))


@pytest.mark.parametrize("record", RECORDS, ids=lambda record: record.parent.name)
def test_every_released_signature_still_holds(record):
    lines = record.read_text(encoding="utf-8").splitlines()
    lines = [line for line in lines if not line.startswith(CHANGED_ON_PURPOSE)]
    assert any(line.startswith("rpn:Calculator.press(") for line in lines)
    assert [f"{line.partition('(')[0]}: {reason}" for line in lines for reason in breaks_of_line(line)] == []


@pytest.mark.parametrize(
    ("new", "expected"),
    [
        ("a, b=1, d=0, *, c=2, e=0", []),
        ("a, b=1, c=2", []),
        ("a, *, c=2", ["b has gone"]),
        ("a, d=0, b=1, *, c=2", ["b has moved"]),
        ("a, *, b=1, c=2", ["b has moved"]),
        ("a, /, b=1, *, c=2", ["a is passed differently"]),
        ("a, b=5, *, c", ["b has another default", "c has another default"]),
        ("a, b=1, *, c=2, d", ["d is new and required"]),
    ],
)
def test_only_a_change_that_can_break_a_call_counts(new, expected):
    assert list(breaks(parsed("a, b=1, *, c=2"), parsed(new))) == expected


@pytest.mark.parametrize("name", ["rpn.nothing:name", "rpn:nothing", "rpn:Calculator.nothing", "rpn:Nothing.name"])
def test_a_name_that_has_gone_counts(name):
    assert breaks_of_line(name) == ["gone"]
