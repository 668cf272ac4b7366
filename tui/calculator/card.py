"""The HP-67's card window: the program's captions over A to E, or with no program what those keys do by default."""

from textual.content import Content

from rpn.machine.catalogue import CATALOGUE
from tui.calculator.inks import GOLD, LIT
from tui.text_field import one_line
from tui.view import View, centred, lines


class CardWindow(View):
    def draw(self) -> Content:
        session = self.session
        defaults, listing = session.model.spec.defaults, session.document.listing
        captions, title = dict(listing.captions), listing.title
        if not session.state.programmed:
            captions = {key: CATALOGUE[name].legend or CATALOGUE[name].text for key, name in defaults.items()}
        rows = [
            self._row([captions.get(key.lower(), "") for key in defaults], GOLD),
            self._row([captions.get(key, "") for key in defaults], f"bold {LIT}"),
        ]
        heading = Content.styled(one_line(title), "italic").truncate(max(self.width, 1), ellipsis=True)
        if self.size.height > 2:
            rows.insert(0, heading)
        elif not any(key.islower() for key in captions):
            rows[0] = heading
        return lines(rows)

    def _row(self, captions: list[str], style: str) -> Content:
        width = max((self.width + 2) // len(captions) - 1, 1)
        cells = [Content.styled(one_line(text), style).truncate(width, ellipsis=True) for text in captions]
        return Content(" ").join(centred(cell, width) for cell in cells)
