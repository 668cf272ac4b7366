"""The calculator's own colours, which stay the same under every theme."""

from rpn.machine.spec import Colour

BLUE = "#74bdf2"
GOLD = "#f2b53c"
TEXT = "#e4e2dc"
CAPS: dict[Colour, str] = {
    "black": "#0e0e10",
    "white": "#eceae2",
    "tan": "#dcceac",
    "olive": "#7b7750",
    "gold": "#eeae2e",
    "blue": "#5aa7dc",
}
INK = "#111111"
LIT = "#ffffff"
LIGHT_OLIVE = "#cfcba0"  # the front of an olive key, where its legend is black
