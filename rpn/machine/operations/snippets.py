"""The commonest actions, written as lines of Python so that a block of steps can hold them in place of a call.

A call costs as much as a recall does. The same lines make the function that a key or a single step calls, so each of
these instructions still has one definition.
"""

from collections.abc import Callable
from functools import cache
from string import Template
from textwrap import dedent, indent
from typing import Any, NamedTuple

from rpn.machine.state import Action


class Snippet(NamedTuple):
    lines: str  # they act on `state`, and `$name` stands for one of the values
    values: dict[str, object]
    can_stop: bool = True  # a running program

    def body(self, suffix: str = "") -> str:
        """The lines, indented for a function, with this suffix on the name of each value."""
        names = {name: name + suffix for name in self.values}
        return indent(dedent(Template(self.lines).substitute(names)).strip(), "    ")


def action(lines: str, *, can_stop: bool = True, **values: object) -> Action:
    """A function that runs these lines on a state."""
    run = _maker(lines, tuple(values))(**values)
    vars(run)["snippet"] = Snippet(lines, values, can_stop)
    return run


def snippet_of(run: Action) -> Snippet:
    """The lines that an action was made from, or else a line that calls it."""
    return vars(run).get("snippet") or Snippet("$call(state)", {"call": run})


@cache
def _maker(lines: str, names: tuple[str, ...]) -> Callable[..., Action]:
    """A function from the values to the action, so that the lines are compiled only once."""
    body = indent(Snippet(lines, dict.fromkeys(names)).body(), "    ")
    defined: dict[str, Any] = {}
    exec(f"def make({', '.join(names)}):\n    def run(state):\n{body}\n    return run", defined)
    make: Callable[..., Action] = defined["make"]
    return make
