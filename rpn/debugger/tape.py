"""What -x-, STK, REG and SPACE have put out. An HP-97 printed it on a paper tape."""

from typing import NamedTuple

from rpn.machine import Instruction, Model, State

MOST_LINES = 1000


class TapeLine(NamedTuple):
    """A number as it was displayed, and where it came from. SPACE leaves both empty."""

    text: str = ""
    label: str = ""  # a stack level or a register; empty for -x-


class Tape:
    """The latest lines. It is a debugger's follower, so stepping back takes lines off again."""

    def __init__(self, model: Model, most_lines: int = MOST_LINES) -> None:
        self._model, self._most_lines = model, most_lines
        self.lines: tuple[TapeLine, ...] = ()

    def watch(self, _step: int, instruction: Instruction, state: State) -> None:
        if new := self._printed_by(instruction, state.shown):
            self.lines = (*self.lines, *new)[-self._most_lines :]

    def _printed_by(self, instruction: Instruction, shown: tuple[str, ...]) -> list[TapeLine]:
        match instruction.function:
            case "-x-":
                return [TapeLine(text) for text in shown]
            case "STK":
                return [TapeLine(text, level) for text, level in zip(shown, "TZYX", strict=True)]
            case "REG":
                pairs = zip(shown[::2], shown[1::2], strict=True)
                return [TapeLine(text, self._model.register_label(int(address))) for address, text in pairs]
            case "SPACE":
                return [TapeLine()]
        return []
