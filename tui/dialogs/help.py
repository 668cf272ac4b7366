"""Every key of the computer, and what it does."""

from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.content import Content
from textual.widgets import Static

from rpn.machine import Model
from tui.actions import GROUPS, KEYBOARD, key_name, strokes_for
from tui.colours import GOLD, QUIET
from tui.dialogs.simple import Dialog
from tui.view import lines

_COLUMNS = 4


class Help(Dialog[None]):
    AUTO_FOCUS = "VerticalScroll"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("question_mark,q,f1", "dismiss", show=False, priority=True)]

    def __init__(self, model: Model) -> None:
        super().__init__("Keys")
        self._model = model

    def controls(self) -> ComposeResult:
        rows = self._calculator_keys()
        for heading, actions in GROUPS.items():
            rows += [Content(), Content.styled(heading, "bold")]
            rows += (_key(action.keys) + action.help for action in actions)
        rows.append(_key("ctrl+p") + "Find any action in the command palette")
        with VerticalScroll():
            yield Static(lines(rows))

    def _calculator_keys(self) -> list[Content]:
        model = self._model
        faces = [face for face in KEYBOARD if strokes_for(face, model)]
        same = [face for face in faces if key_name(KEYBOARD[face]) == face]
        cells = [
            _key(KEYBOARD[face]) + f"{model.legend(model.keys[face]) if face in model.keys else face:7}"
            for face in faces
            if face not in same
        ]
        own = " ".join(face for face in same if not face.isdigit())
        return [
            Content.assemble((f"The {model.name}", "bold"), (": click its keys, or use these", QUIET)),
            Content.assemble((f"  0–9 {own}", f"bold {GOLD}"), " press themselves"),
            *(Content().join(cells[at : at + _COLUMNS]) for at in range(0, len(cells), _COLUMNS)),
        ]


def _key(keys: str) -> Content:
    return Content.styled(f"{key_name(keys):>9} ", f"bold {GOLD}")
