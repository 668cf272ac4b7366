"""The display's characters as large figures: thin lines, or thick blocks for a projector or a large screen."""

_CHARACTERS = "0123456789ErodOFC"
_THIN_ROWS = (
    "┏━┓  ╻  ╺━┓ ╺━┓ ╻ ╻ ┏━╸ ┏━╸ ╺━┓ ┏━┓ ┏━┓ ┏━╸           ╻ ┏━┓ ┏━╸ ┏━╸",
    "┃ ┃  ┃  ┏━┛ ╺━┫ ┗━┫ ┗━┓ ┣━┓   ┃ ┣━┫ ┗━┫ ┣━╸ ┏━╸ ┏━┓ ┏━┫ ┃ ┃ ┣━╸ ┃  ",
    "┗━┛  ╹  ┗━╸ ╺━┛   ╹ ╺━┛ ┗━┛   ╹ ┗━┛ ╺━┛ ┗━╸ ╹   ┗━┛ ┗━┛ ┗━┛ ╹   ┗━╸",
)
_THICK_ROWS = (
    "###  #  ### ### # # ### ### ### ### ### ###           # ### ### ###",
    "# #  #    #   # # # #   #     # # # # # #             # # # #   #  ",
    "# #  #  ### ### ### ### ###   # ### ### ### ### ### ### # # ### #  ",
    "# #  #  #     #   #   # # #   # # #   # #   #   # # # # # # #   #  ",
    "###  #  ### ###   # ### ###   # ### ### ### #   ### ### ### #   ###",
)
Glyph = tuple[str, ...]


def _glyphs(rows: Glyph) -> dict[str, Glyph]:
    return {each: tuple(row[4 * at : 4 * at + 3] for row in rows) for at, each in enumerate(_CHARACTERS)}


_THIN = _glyphs(_THIN_ROWS) | {".": (" ", " ", "▪")}
_THIN_MINUS = {3: "╺━╸", 2: "╺╸", 1: "━"}
_THICK = _glyphs(_THICK_ROWS) | {".": (" ", " ", " ", " ", "#"), "-": ("  ", "  ", "##", "  ", "  "), " ": (" ",) * 5}
_HALVES = {"  ": " ", "# ": "▀", " #": "▄", "##": "█"}


def thin_figures(lit: str, width: int) -> list[str]:
    """Three rows of seven-segment figures. Blanks and minus signs give up their width when the figures need it."""
    for sign, gap in ((2, 3), (2, 2), (1, 2), (1 if lit.startswith("-") else 0, 2), (1, 1)):
        glyphs = [_thin_glyph(each, gap if at else sign) for at, each in enumerate(lit.rstrip())]
        rows = ["".join(glyph[row] for glyph in glyphs) for row in range(3)]
        if len(rows[0]) <= width:
            break
    return rows


def _thin_glyph(character: str, width: int) -> Glyph:
    blank = " " * width
    middle = _THIN_MINUS[width] if character == "-" else character.strip().center(width)
    return _THIN.get(character) or (blank, middle, blank)


def thick_figures(lit: str, width: int, height: int) -> list[str]:
    """The largest figures of blocks that fit, in five rows or in three; or else the thin ones."""
    text = lit.strip()
    while "   " in text:
        text = text.replace("   ", "  ")
    if set(text) <= _THICK.keys():
        dots = [" ".join(_THICK[each][row] for each in text) for row in range(5)]
        if height >= 5 and 2 * len(dots[0]) < width:
            return [" " + row.replace(" ", "  ").replace("#", "██") for row in dots]
        if len(dots[0]) <= width:
            margin = " " if len(dots[0]) < width else ""
            pairs = zip(dots[::2], [*dots[1::2], " " * len(dots[0])], strict=True)  # two rows of dots to a row of text
            return [margin + "".join(_HALVES[a + b] for a, b in zip(top, bottom, strict=True)) for top, bottom in pairs]
    return thin_figures(lit, width)
