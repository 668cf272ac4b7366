"""How the screen is dressed: for a desk or for a projector, with the keypad or without."""

from textual.app import App
from textual.screen import Screen

from tui.colours import PROJECTOR, THEME
from tui.session import Session


def apply_appearance(app: App[None], screen: Screen[None], session: Session) -> None:
    """Called before the first frame, and whenever `session.projector` or `session.keypad_hidden` changes."""
    theme = PROJECTOR if session.projector else THEME
    app.register_theme(theme)
    app.theme = theme.name
    screen.set_class(session.projector, "projector").set_class(session.keypad_hidden, "no-keypad")
