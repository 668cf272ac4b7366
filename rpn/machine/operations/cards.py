"""The HP-67's card reader."""

from collections.abc import Sequence
from decimal import Decimal

from rpn.machine.spec import ModelSpec
from rpn.machine.state import CARD, DATA_ENTRY_FLAG, State


def ask_for_card(state: State) -> None:
    """Show `Crd`, as W/DATA does. A running program waits for the card."""
    state.waiting = state.running
    state.message, state.running = CARD, False


def merge(state: State) -> None:
    state.merging = True


def data_written(state: State) -> None:
    """Take `Crd` off the display, and let a waiting program go on."""
    if state.message == CARD:
        state.running = state.waiting
        state.message, state.waiting = "", False


def read_data(state: State, spec: ModelSpec, values: Sequence[Decimal]) -> None:
    """Load the registers from a data card; after MERGE, only up to the address in the index register."""
    count = abs(spec.index_in(state.registers)) + 1 if state.merging else len(values)
    state.registers[:count] = values[:count]
    state.flags |= {DATA_ENTRY_FLAG}
    state.merging, state.message, state.entry, state.lift = False, "", None, True
