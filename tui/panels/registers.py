"""The registers under the listing's names for them, and the machine's modes."""

from itertools import groupby

from rich.cells import cell_len
from textual.content import Content

from rpn.machine import State
from rpn.text import visible
from tui.colours import BLUE, GOLD, QUIET
from tui.view import View, hanging, lines, signed

_LONGEST_NAME = 24


class Registers(View):
    def draw(self) -> Content:
        session = self.session
        now, before = session.state.registers, session.debugger.earlier.registers
        labels = [session.model.register_label(at) for at in range(len(now))]
        names = {at: visible(name)[:_LONGEST_NAME] for at, name in session.document.listing.register_names.items()}
        used = [at for at, value in enumerate(now) if value or before[at] or at in names]
        label_width = max((len(labels[at]) for at in used), default=2)
        room = self.width - label_width - 2 - max((len(signed(now[at])) for at in used), default=0)
        name_width = min(max(map(cell_len, names.values()), default=0), max(room, 0))
        rows = []
        for in_use, run in groupby(range(len(now)), used.__contains__):
            addresses = list(run)
            if not in_use and len(addresses) > 2:
                rows.append(Content.styled(f" {labels[addresses[0]]} to {labels[addresses[-1]]}: 0", QUIET))
                continue
            for at in addresses:
                changed = now[at] != before[at]
                head = Content.assemble(
                    ("*" if changed else " ", f"bold {GOLD}"), (f"{labels[at]:{label_width}} ", QUIET)
                )
                name = Content.styled(names.get(at, ""), BLUE).truncate(max(name_width, 1), ellipsis=True)
                usual_style = "" if in_use else QUIET
                value = Content.styled(signed(now[at]), f"bold {GOLD}" if changed else usual_style)
                rows += hanging(head, name.pad_right(name_width - name.cell_length) + value, self.width)
        return lines([*rows, *hanging(Content(" "), Content.styled(self._modes(session.state), QUIET), self.width)])

    def _modes(self, state: State) -> str:
        model = self.session.model
        modes = [f"{state.notation} {state.places}", state.angle]
        if flags := [str(flag) for flag in sorted(state.flags) if f"F? {flag}" in model.instructions]:
            modes.append(f"flag {' '.join(flags)}")
        if state.returns:
            modes.append(f"returns to {' '.join(model.step_number(abs(step)) for step in reversed(state.returns))}")
        return " · ".join(modes)
