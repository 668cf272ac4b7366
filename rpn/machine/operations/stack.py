"""Moving numbers about the four-level stack."""

from rpn.arithmetic.common import PI, ZERO, limit
from rpn.machine.operations.outcome import push
from rpn.machine.state import State


def enter(state: State) -> None:
    state.t, state.z, state.y = state.z, state.y, state.x
    state.x, state.lift = state.x or ZERO, False


def clear_x(state: State) -> None:
    state.x, state.lift = ZERO, False


def clear(state: State) -> None:
    state.x = state.y = state.z = state.t = ZERO


def exchange(state: State) -> None:
    state.x, state.y, state.lift = limit(state.y), state.x, True


def roll_down(state: State) -> None:
    state.x, state.y, state.z, state.t, state.lift = limit(state.y), state.z, state.t, state.x, True


def roll_up(state: State) -> None:
    state.x, state.y, state.z, state.t, state.lift = limit(state.t), state.x, state.y, state.z, True


def last_x(state: State) -> None:
    push(state, state.last_x or ZERO)


def pi(state: State) -> None:
    push(state, PI)
