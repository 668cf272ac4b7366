"""The stack in symbols: following a calculator step by step, with the formula that produced each level."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import cache, lru_cache
from typing import NamedTuple

from rpn.debugger.symbols.formula import Binding, Formula, RegisterValue, apply, name_binding, number, register
from rpn.machine import Instruction, Model, State
from rpn.machine.catalogue import CATALOGUE
from rpn.machine.state import ERROR, Entry

LEVELS = 5  # X, Y, Z, T and LAST x
_LONGEST_NAME = 24
_SUBSCRIPTS = str.maketrans("-0123456789", "₋₀₁₂₃₄₅₆₇₈₉")


class SymbolsSnapshot(NamedTuple):
    """All that `Symbols` has learnt by watching, so that it can be saved."""

    levels: tuple[Formula, ...]
    registers: tuple[Decimal, ...]
    versions: tuple[int, ...]
    lift: bool
    entry: Entry | None
    has_names: bool


class Symbols:
    """A formula for each level of the stack. Give `watch` to a machine as its watcher, and read `formulas`.

    A recalled register reads as its name. Once the register has changed, what it held before reads as `F₋₁`.
    """

    def __init__(
        self, model: Model, register_names: Mapping[int, str] | None = None, state: State | None = None
    ) -> None:
        """Start from `state`, or from a machine that has just been switched on."""
        self._model = model
        self._names = {address: name[:_LONGEST_NAME] for address, name in (register_names or {}).items() if name}
        state = state or model.switched_on()
        # Each field is replaced, never changed, so a shallow copy is a snapshot.
        self._levels = tuple(map(number, levels(state)))
        self._registers = state.registers.copy()
        self._versions = (0,) * len(state.registers)
        self._lift, self._entry = state.lift, state.entry

    def formulas(self, state: State) -> tuple[str, ...]:
        """The text of the formulas for X, Y, Z, T and LAST x."""
        versions = self._versions_in(state)

        def name(content: RegisterValue) -> str:
            age = content.version - versions[content.address]
            if not age:
                return content.name
            plain = name_binding(content.name) is Binding.ATOM
            return (content.name if plain else f"({content.name})") + str(age).translate(_SUBSCRIPTS)

        return tuple(formula.text(name) for formula in _matching(levels(state), self._levels))

    def snapshot(self) -> SymbolsSnapshot:
        """What `restore` needs to go on from here."""
        registers = tuple(self._registers)
        return SymbolsSnapshot(self._levels, registers, self._versions, self._lift, self._entry, bool(self._names))

    def restore(self, snapshot: SymbolsSnapshot) -> None:
        """Go on from a snapshot that was taken on the same model."""
        self._levels, self._registers, self._versions = snapshot.levels, list(snapshot.registers), snapshot.versions
        self._lift, self._entry = snapshot.lift, snapshot.entry
        if not snapshot.has_names:
            self._names = {}

    def forget_names(self, state: State) -> None:
        """Stop using the listing's names for the registers, as its program has been cleared."""
        if self._names:
            self._names, self._levels = {}, tuple(map(number, levels(state)))

    def watch(self, _step: int, instruction: Instruction, state: State) -> None:
        """Update the formulas for an instruction that has just run."""
        failed = state.message == ERROR
        index = self._model.spec.index_in(self._registers) if instruction.indirect else 0
        sources, stored = movement(self._model, instruction, self._lift, self._entry, index)
        values, old = levels(state), self._levels
        new = [self._formula_from(source) for source in sources]
        if not state.entry and not failed:
            for level, template in enumerate(_templates(instruction.function)):
                new[level] = apply(template, old[0], old[1], values[level])
        if state.registers != self._registers:
            self._versions, self._registers = self._versions_in(state), state.registers.copy()
        self._lift, self._entry = state.lift, state.entry
        # A number that is stored in a named register takes that name, unless the name is itself a formula.
        if stored in self._names and instruction.function != "x<>I":
            named = self._register(stored)
            if named.binding is Binding.ATOM:
                new[0] = named
        if failed and not self._model.behaviour.error_clears_x:  # On such a model an Error changes nothing.
            return
        self._levels = _matching(values, new)

    def _formula_from(self, source: int | None) -> Formula | None:
        """The formula at one of a `Movement`'s sources."""
        if source is None:
            return None
        return self._levels[source] if source < LEVELS else self._register(source - LEVELS)

    def _register(self, address: int) -> Formula:
        own = self._model.spec.registers[address]
        name = self._names.get(address, own if own == "I" else f"R{own}")
        return register(RegisterValue(name, address, self._versions[address]), self._registers[address])

    def _versions_in(self, state: State) -> tuple[int, ...]:
        """How often each register has changed, counting any change between the last step and this state."""
        changes = zip(self._versions, self._registers, state.registers, strict=True)
        return tuple([version if old == new else version + 1 for version, old, new in changes])


@cache
def _templates(function: str) -> tuple[str, ...]:
    """The catalogue's template for the result in X, and for the one in Y if there is one."""
    return tuple(filter(None, CATALOGUE[function].formula.split("; ")))


def _matching(values: Sequence[Decimal], formulas: Sequence[Formula | None]) -> tuple[Formula, ...]:
    """The formulas, with a plain number in place of any that is missing or no longer has its level's value."""
    pairs = zip(formulas, values, strict=True)
    return tuple([formula if formula and formula.value == value else number(value) for formula, value in pairs])


class Movement(NamedTuple):
    """Where an instruction moves the numbers on the stack."""

    sources: tuple[int | None, ...]  # for each level: an old level, LEVELS + a register's address, or None if new
    stored: int | None  # the address to which X was copied


def levels(state: State) -> tuple[Decimal, ...]:
    """X, Y, Z, T and LAST x."""
    return state.x, state.y, state.z, state.t, state.last_x


@lru_cache(maxsize=4096)
def movement(model: Model, instruction: Instruction, lift: bool, entry: Entry | None, index: int) -> Movement:
    """Where each level's number comes from, and where X is stored.

    This is found by running the instruction on numbers that can be told apart, so no stack rule is written twice.
    `lift`, `entry` and `index`, the whole part of the index register, are those from before the instruction.
    """
    state = model.switched_on()
    # Counting from 1 gives arguments that every function accepts.
    marks = [Decimal(count + 1) for count in range(LEVELS + len(state.registers))]
    if instruction.indirect:  # 0.5 stands for an index of 0, because RCL would swap a zero mark for a new zero.
        marks[LEVELS + model.spec.index_register] = Decimal(index or "0.5")
    state.x, state.y, state.z, state.t, state.last_x, *state.registers = marks
    state.lift, state.entry = lift, None if instruction.ends_entry else entry
    instruction.run(state)
    # The marks are told apart by identity, since a result can equal one of them by chance.
    places = {id(mark): place for place, mark in enumerate(marks)}
    stored = next((address for address, value in enumerate(state.registers) if value is marks[0]), None)
    return Movement(tuple(places.get(id(value)) for value in levels(state)), stored)
