"""After a change to the looks, run these with --snapshot-update, and look at the pictures."""

import asyncio
import re
import runpy
from pathlib import Path

import pytest

from tests.tui.driving import LARGE, SMALL, User, start_for
from tests.workspace.driving import FakeClock
from tui.app import KeypadApp

SCENES = {
    "hp25": ("mesnil", "n n n I"),
    "hp29c": ("mesnil-hp29c", "n n n n n g"),
    "hp67": ("mesnil-hp67", "n n"),
    "lesson": ("lesson absurd-root", "n n n n n n"),
}


class Offline(KeypadApp):
    """Its pictures fetch no fonts."""

    def export_screenshot(self, **options):
        return re.sub(r"@font-face\s*{.*?}", "", super().export_screenshot(**options), flags=re.DOTALL)


@pytest.mark.parametrize("size", [SMALL, LARGE], ids=["80x24", "120x40"])
@pytest.mark.parametrize("scene", SCENES)
def test_looks(snap_compare, scene, size):
    (name, keys), clock = SCENES[scene], FakeClock()

    async def play(pilot):
        user = User(pilot, clock)
        for key in keys.split():
            await user.press(key)
            await user.wait()

    assert snap_compare(Offline(start_for(name), clock=clock), terminal_size=size, run_before=play)


def test_the_readme_picture_can_be_drawn_and_fetches_nothing():
    script = runpy.run_path(str(Path(__file__).parents[2] / "docs" / "images" / "make_keypad.py"))
    picture = script["self_contained"](asyncio.run(script["screenshot"]()))
    assert "break&#160;at&#160;21" in picture
    assert re.findall(r"https?://[^/]*", picture) == ["http://www.w3.org"]
