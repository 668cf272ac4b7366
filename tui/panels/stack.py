"""The stack and LAST x, each level beside the formula that produced it."""

from textual.content import Content

from rpn.text import visible
from tui.colours import BLUE, GOLD, QUIET
from tui.view import View, hanging, lines, signed

_ROOMY = 50  # columns


class Stack(View):
    BORDER_TITLE = "Stack"

    def draw(self) -> Content:
        state = self.session.state
        values = (*state.stack, state.last_x)
        roomy = self.size.width >= _ROOMY
        names = ("X", "Y", "Z", "T", "LAST x" if roomy else "Lx")
        column = max(13 if roomy else 0, *(len(signed(value)) for value in values))
        gap = " " * (roomy or any(value.is_signed() for value in values))
        formulas = self.session.formulas
        rows = []
        for level in (3, 2, 1, 0, 4):
            value, formula = signed(values[level]), visible(formulas[level])
            head = Content.assemble(
                (names[level].rjust(len(names[-1])), f"bold {GOLD}" if level == 0 else QUIET),
                (f"{gap}{value:{column}} {' ' * roomy}", "bold" if level == 0 else QUIET if level == 4 else ""),
            )
            is_plain_number = formula.replace("−", "-") == value.strip()
            style = f"bold {BLUE}" if level == 0 else QUIET if level == 4 else BLUE
            rows += hanging(head, Content.styled("" if is_plain_number else formula, style), self.size.width)
        return lines(rows)
