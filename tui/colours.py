"""The app's two themes. Nothing is told by colour alone: each colour has a mark or a weight beside it."""

from textual.theme import Theme

# These go in the styles of a Content. Each is a variable of the theme, so what is drawn follows a change of theme.
BACKGROUND = "$background"
TEXT = "$foreground"
QUIET = "$quiet"
RULE = "$rule"
GOLD = "$gold"
BLUE = "$blue"
GREEN = "$green"
RED = "$red"


def _theme(name: str, *, dark: bool, **colours: str) -> Theme:
    return Theme(
        name=name,
        dark=dark,
        primary=colours["blue"],
        secondary=colours["blue"],
        accent=colours["gold"],
        warning=colours["gold"],
        error=colours["red"],
        success=colours["green"],
        foreground=colours["foreground"],
        background=colours["background"],
        surface=colours["surface"],
        panel=colours["panel"],
        variables={
            **colours,
            "scrollbar": colours["rule"],
            "scrollbar-background": colours["background"],
        },
    )


THEME = _theme(
    "rpn",
    dark=True,
    background="#14161a",
    surface="#1c1f25",
    panel="#2b303a",
    highlight="#4a3a12",
    rule="#565e6e",
    foreground="#e4e2dc",
    quiet="#9ba2ae",
    gold="#f2b53c",
    blue="#74bdf2",
    green="#8fd18b",
    red="#ff6b5e",
)

# Every ink has a contrast of at least 7 to 1 with the background.
PROJECTOR = _theme(
    "projector",
    dark=False,
    background="#ffffff",
    surface="#f2f2f2",
    panel="#e4e6ea",
    highlight="#ffe9a3",
    rule="#555555",
    foreground="#000000",
    quiet="#3a3f48",
    gold="#8a3c00",
    blue="#003f9e",
    green="#005c1c",
    red="#b00000",
)


def theme_for(is_projector: bool) -> Theme:
    return PROJECTOR if is_projector else THEME
