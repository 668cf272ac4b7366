"""A debugger with all that a workspace follows a calculator with: formulas, the tape and any cohort."""

from rpn.debugger import Debugger, Follower
from rpn.debugger.symbols import Symbols
from rpn.debugger.tape import Tape
from rpn.listing import Listing
from rpn.machine import Machine
from rpn.workspace.cohort_record import CohortRecord
from rpn.workspace.surroundings import Limits


def debugger_for(listing: Listing, machine: Machine, limits: Limits) -> Debugger:
    """A debugger for this machine, whose followers know the listing's names for the registers."""
    symbols = Symbols(listing.model, listing.register_names, machine.state)
    followers: list[Follower] = [symbols, Tape(listing.model, limits.tape_lines)]
    if CohortRecord.suits(listing):
        followers.append(CohortRecord(listing))
    return Debugger(machine, followers, limits.history)


def symbols_of(debugger: Debugger) -> Symbols:
    symbols = debugger.follower(Symbols)
    assert symbols
    return symbols


def tape_of(debugger: Debugger) -> Tape:
    tape = debugger.follower(Tape)
    assert tape
    return tape
