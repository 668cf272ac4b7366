"""Following a calculator, instruction by instruction, with a formula for each level of its stack."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import cache

from rpn.debugger.symbols.formula import Binding, Content, Formula, apply, name_binding, number, register
from rpn.debugger.symbols.movement import LEVELS, levels, movement
from rpn.machine import Instruction, Model, State
from rpn.machine.catalogue import CATALOGUE
from rpn.machine.state import ERROR

_LONGEST_NAME = 24
_SUBSCRIPTS = str.maketrans("-0123456789", "₋₀₁₂₃₄₅₆₇₈₉")


class Symbols:
    """Give `watch` to a machine as its watcher, and read `formulas`.

    A recalled register reads as its name. Once the register has changed, what it held before reads as `F₋₁`.
    """

    def __init__(
        self, model: Model, register_names: Mapping[int, str] | None = None, state: State | None = None
    ) -> None:
        """`state` is where the machine stands, if it has not just been switched on."""
        self._model = model
        self._given = {address: name[:_LONGEST_NAME] for address, name in (register_names or {}).items() if name}
        state = state or model.switched_on()
        # Each field is replaced, never changed, so a shallow copy is a snapshot.
        self._levels = tuple(map(number, levels(state)))
        self._registers = state.registers.copy()
        self._versions = (0,) * len(state.registers)
        self._lift, self._entry = state.lift, state.entry

    def formulas(self, state: State) -> tuple[str, ...]:
        """For X, Y, Z, T and LAST x."""
        versions = self._versions_in(state)

        def name(content: Content) -> str:
            age = content.version - versions[content.address]
            if not age:
                return content.name
            plain = name_binding(content.name) is Binding.ATOM
            return (content.name if plain else f"({content.name})") + str(age).translate(_SUBSCRIPTS)

        return tuple(formula.text(name) for formula in _true_to(levels(state), self._levels))

    def forget_names(self, state: State) -> None:
        """Stop using the listing's names for the registers, as its program has been cleared."""
        if self._given:
            self._given, self._levels = {}, tuple(map(number, levels(state)))

    def watch(self, _step: int, instruction: Instruction, state: State) -> None:
        failed = state.message == ERROR
        index = self._model.design.index_in(self._registers) if instruction.indirect else 0
        sources, stored = movement(self._model, instruction, self._lift, self._entry, index)
        values, old = levels(state), self._levels
        new = [
            None if source is None else old[source] if source < LEVELS else self._register(source - LEVELS)
            for source in sources
        ]
        if not state.entry and not failed:
            for level, template in enumerate(_templates(instruction.function)):
                new[level] = apply(template, old[0], old[1], values[level])
        if state.registers != self._registers:
            self._versions, self._registers = self._versions_in(state), state.registers.copy()
        self._lift, self._entry = state.lift, state.entry
        if stored in self._given and instruction.function != "x<>I":
            named = self._register(stored)
            new[0] = named if named.binding is Binding.ATOM else new[0]
        if failed and not self._model.behaviour.error_clears_x:  # then an Error changes nothing
            return
        self._levels = _true_to(values, new)

    def _register(self, address: int) -> Formula:
        own = self._model.design.registers[address]
        name = self._given.get(address, own if own == "I" else f"R{own}")
        return register(Content(name, address, self._versions[address]), self._registers[address])

    def _versions_in(self, state: State) -> tuple[int, ...]:
        changes = zip(self._versions, self._registers, state.registers, strict=True)
        return tuple([version + (old != new) for version, old, new in changes])


@cache
def _templates(function: str) -> tuple[str, ...]:
    """For X, and for Y if that gets a result too."""
    return tuple(filter(None, CATALOGUE[function].formula.split("; ")))


def _true_to(values: Sequence[Decimal], formulas: Sequence[Formula | None]) -> tuple[Formula, ...]:
    """The formulas, with a plain number wherever there is none or the stack changed unwatched."""
    pairs = zip(formulas, values, strict=True)
    return tuple([formula if formula and formula.value == value else number(value) for formula, value in pairs])
