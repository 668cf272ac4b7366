"""The app's colours. Nothing is told by colour alone: each has a mark or a weight beside it."""

from textual.theme import Theme

BACKGROUND = "#14161a"
SURFACE = "#1c1f25"
RAISED = "#2b303a"
RULE = "#4a5160"
TEXT = "#e4e2dc"
QUIET = "#959ca8"
GOLD = "#f2b53c"
BLUE = "#74bdf2"
GREEN = "#8fd18b"
RED = "#ff6b5e"

THEME = Theme(
    name="rpn",
    primary=BLUE,
    secondary=BLUE,
    accent=GOLD,
    warning=GOLD,
    error=RED,
    success=GREEN,
    foreground=TEXT,
    background=BACKGROUND,
    surface=SURFACE,
    panel=RAISED,
    variables={
        "quiet": QUIET,
        "rule": RULE,
        "footer-background": RAISED,
        "link-style": "none",
        "link-color": GOLD,
        "link-background-hover": GOLD,
        "link-color-hover": BACKGROUND,
        "scrollbar": RULE,
        "scrollbar-background": BACKGROUND,
    },
)
