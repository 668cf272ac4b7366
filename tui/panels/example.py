"""What the whiting example has to say: the welcome, and then each stage in a few rows."""

from textual.content import Content

from tui.colours import BLUE, GOLD, QUIET, RED
from tui.example_guide import TERMS, WELCOME, WELCOME_HEADING, WELCOME_OFFERS, Banner
from tui.view import View, lines, offered, wrapped

_TWO_COLUMNS_FROM = 72


class ExampleBanner(View):
    is_welcome = False

    def draw(self) -> Content:
        example = self.session.example
        if not example:
            return Content()
        banner = example.banner
        if self.is_welcome:
            return lines(self._welcome(banner))
        text = Content.assemble((banner.heading, f"bold {RED}" if example.is_left else "bold"), " ", banner.text)
        return lines([*wrapped(text, self.width), *wrapped(offered(banner.offer), self.width)])

    def _welcome(self, banner: Banner) -> list[Content]:
        width, blank = self.width, Content()
        terms = [Content.assemble((f" {symbol}  ", f"bold {BLUE}"), meaning) for symbol, meaning in TERMS]
        offers = list(map(offered, (banner.offer, *WELCOME_OFFERS)))
        task = wrapped(Content.assemble((banner.heading, "bold"), " ", banner.text), width)
        top = [Content.styled(WELCOME_HEADING, f"bold {GOLD}"), *wrapped(Content(WELCOME), width), blank]
        footnote = wrapped(Content.styled("Or just use it: 2 Enter 3 + gives 5.", QUIET), width)
        if width < _TWO_COLUMNS_FROM:
            return [*top, *terms, blank, *task, blank, *offers, blank, *footnote]
        pairs = zip(terms, [*offers, *footnote], strict=True)
        return [*top, *task, blank, *(term.pad_right(36 - term.cell_length) + right for term, right in pairs)]
