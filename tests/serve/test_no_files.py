"""Nothing that a student can do in a served keypad reaches a file."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from rpn import RpnError, read_listing
from rpn.lessons import read_lesson
from tests.tui.driving import ENDLESS, keypad, piloted
from tui.serve.settings import without_folders
from tui.serve.storage import ServedStorage


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("secret.rpn").write_text("title: The exam\nmodel: HP-67\npi")
    Path("handout.rpn").write_text("title: Handout\nmodel: HP-67\nx^2")
    Path("own.lesson").write_text("title: Own\nlisting: handout.rpn\npage: One\n    2 ENTER\n")
    return tmp_path


@piloted
async def test_no_dialog_command_or_paste_reads_lists_or_writes_a_file(folder):
    handouts = [without_folders(read_listing(folder / "handout.rpn")), without_folders(read_lesson("own.lesson"))]
    downloads, before = {}, {path: path.read_bytes() for path in folder.iterdir()}
    async with keypad(handouts[0], storage=ServedStorage(handouts, downloads.__setitem__)) as user:
        for key in ("ctrl+o", "l", "ctrl+l"):
            await user.press(key)
            assert ("secret" in user.screen, "../" in user.screen, "from your teacher" in user.screen) == (
                False,
                False,
                True,
            )
            for name in ("secret.rpn", str(folder / "secret.rpn"), ".."):
                await user.write(name)
                assert user.session.document.listing.title == "Handout"
            await user.press("escape")
        for key, name in (("ctrl+s", folder / "secret.rpn"), ("S", "../up.rpn"), ("ctrl+w", "~/data")):
            await user.press(key)
            await user.write(str(name))
        await user.paste("title: A\nlisting: secret.rpn\npage: B\n    1\n")
        assert "The exam" not in user.screen
        await user.press("escape")
        for command in list(user.app.get_system_commands(user.app.keypad)):
            if command.title != "Quit":
                user.app.call_later(command.callback)
                await user.press("escape")
        await user.press("l enter")
        assert (user.session.lesson.title, user.session.document.listing.path) == ("Own", None)
    assert sorted(downloads) == ["data.card", "secret.rpn", "up.rpn"]
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


def test_the_storage_refuses_whatever_it_has_not_offered(folder):
    storage = ServedStorage([], lambda *_: None)
    for read in (storage.read_listing, storage.read_lesson):
        for source in ("secret.rpn", folder / "secret.rpn", "own.lesson", "-"):
            with pytest.raises(RpnError, match="opens only"):
                read(source)


@pytest.mark.parametrize(
    "attempt", ["open('secret.rpn')", "open('new', 'w')", "os.listdir()", "os.remove('secret.rpn')"]
)
def test_the_guard_stops_the_process_itself(folder, attempt):
    code = f"import os; from tui.serve.file_guard import FileGuard; FileGuard().install(); import csv; {attempt}"
    result = subprocess.run([sys.executable, "-P", "-c", code], capture_output=True, text=True)
    assert "cannot use the server's files" in result.stderr
    assert len(os.listdir(folder)) == 3  # noqa: PTH208


@piloted
async def test_a_served_program_runs_no_more_than_its_share_at_a_time():
    async with keypad(ENDLESS, steps_per_second=50) as user:
        user.session.controller.press("R/S")
        assert user.session.debugger.steps == 10
