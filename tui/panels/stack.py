"""The stack and LAST x, each level beside the formula that produced it."""

from textual.content import Content

from rpn.text import visible
from tui.colours import BLUE, GOLD, QUIET
from tui.view import View, hanging, lines, signed

_ROOMY = 50  # columns
_LAST_X = 4
_STYLES = {
    0: (f"bold {GOLD}", "bold", f"bold {BLUE}"),
    _LAST_X: (QUIET, QUIET, QUIET),
}  # name, value, formula


class Stack(View):
    BORDER_TITLE = "Stack"

    def draw(self) -> Content:
        state = self.session.state
        values = (*state.stack, state.last_x)
        roomy = self.width >= _ROOMY
        names = ["X", "Y", "Z", "T"]
        if set(names) & set(self.session.document.listing.register_names.values()):
            names = [name.lower() for name in names]  # as a test does, to tell level z from a register named Z
        names.append("LAST x" if roomy else "Lx")
        column = max(13 if roomy else 0, *(len(signed(value)) for value in values))
        gap = " " if roomy or any(value.is_signed() for value in values) else ""
        formulas = self.session.formulas
        rows = []
        for level in self._levels():
            value, formula = signed(values[level]), visible(formulas[level])
            name_style, value_style, formula_style = _STYLES.get(level, (QUIET, "", BLUE))
            head = Content.assemble(
                (names[level].rjust(len(names[-1])), name_style),
                (f"{gap}{value:{column}}{'  ' if roomy else ' '}", value_style),
            )
            is_plain_number = formula.replace("−", "-") == value.strip()
            rows += hanging(head, Content.styled("" if is_plain_number else formula, formula_style), self.width)
        return lines(rows)

    def _levels(self) -> list[int]:
        """The levels to show, from the top. Below a long page of a lesson, only the lowest may fit."""
        stack = [3, 2, 1, 0]
        is_squeezed = self.parent is not None and self.parent.has_class("page-alone") and self.size.height <= len(stack)
        return stack[-max(self.size.height, 1) :] if is_squeezed else [*stack, _LAST_X]
