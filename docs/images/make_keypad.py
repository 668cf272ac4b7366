"""Draw keypad.svg from the app itself: `python docs/images/make_keypad.py`."""

import asyncio
import os
import re
from pathlib import Path

from rpn.reading import read_listing
from tui.app import KeypadApp

FONTS = '"DejaVu Sans Mono", Menlo, Consolas, monospace'


async def screenshot() -> str:
    """The whiting at age 3, halted in Newton's third step just as the numerator is ready."""
    app = KeypadApp(read_listing("mesnil"))
    async with app.run_test(size=(120, 40)) as pilot:
        commands = [("keys", "FIX 9"), *[("next",)] * 5, *[("iterate",)] * 2, ("breakpoint", "21"), ("run",)]
        for command in commands:
            app.workspace.send(*command)
        await pilot.pause(0.5)  # The keys' lights must fade.
        return app.export_screenshot()


def self_contained(svg: str) -> str:
    """With the reader's own fonts in place of fetched ones, and blocks and lines stretched until they join."""
    svg = re.sub(r"@font-face\s*{.*?}\s*|<!--.*?-->\s*", "", svg, flags=re.DOTALL)
    svg = svg.replace("Fira Code, monospace", FONTS)
    joined = '<text font-size="21.5" lengthAdjust="spacingAndGlyphs" '
    svg = re.sub(r"<text (?=[^>]*>█<)", joined.replace("21.5", "23"), svg)
    return re.sub(r"<text (?=class[^>]*>[^<]*[─-▟])", joined, svg)


if __name__ == "__main__":
    os.environ.pop("NO_COLOR", None)
    Path(__file__).with_name("keypad.svg").write_text(self_contained(asyncio.run(screenshot())), encoding="utf-8")
