"""No answer reaches a student, in a published page or in a served class. Each search also runs without --homework."""

import io
import json
import re
from base64 import b64decode
from zipfile import ZipFile

import pytest
from aiohttp import ClientSession

from rpn.lessons import read_lesson
from tests.cli.test_keys_and_run import rpn
from tests.homework.test_setting import LESSON, lesson_from
from tests.web.commands import served
from tests.web.student import Student, in_event_loop

OWN_SECRETS = ["SECRET", "8642.00", "7777 R/S", "3888.50", "2 ÷ GTO 00"]
COD_SECRETS = ["1654.5", "101.69", "1212.0", "1405.3", "1466.88", "7400 GTO 73", "ENTER 510 R/S", "are invented"]


def unpacked(text):
    """The text, and all that is inside it in base64, in zip archives and behind JSON's escapes."""
    parts = [text]
    for run in re.findall(r"[A-Za-z0-9+/]{120,}={0,2}", text):
        data = b64decode(run)
        if data.startswith(b"PK"):
            archive = ZipFile(io.BytesIO(data))
            parts += [archive.read(name).decode() for name in archive.namelist()]
        else:
            parts.append(data.decode(errors="replace"))
    return re.sub(r"\\+u([0-9a-f]{4})", lambda escape: chr(int(escape[1], 16)), "\n".join(parts))


def found(secrets, text):
    everything = unpacked(text)
    return [secret for secret in secrets if secret in everything]


@pytest.fixture
def own(tmp_path):
    return lesson_from(tmp_path, LESSON).path


def test_a_published_page_holds_no_answer(own, tmp_path):
    def page(*arguments):
        assert rpn("publish", *arguments, "-o", tmp_path / "page.html").exit_code == 0
        return (tmp_path / "page.html").read_text(encoding="utf-8")

    secrets = OWN_SECRETS + COD_SECRETS
    assert found(secrets, page("cod", own)) == secrets
    assert found([*secrets, "Double 4321", "Use the program."], page("cod", own, "--homework")) == [
        "Double 4321",
        "Use the program.",
    ]
    assert found([*COD_SECRETS, read_lesson("cod").title], page()) == []


class Eavesdropper(Student):
    heard = ""

    def _take(self, message):
        self.heard += json.dumps(message)
        super()._take(message)

    async def do(self, *command, replies=()):
        """Send a command and these replies, back out of any further question, and wait until all is done."""
        await self.send(*command)
        for reply in replies:
            await self.send("answer", reply)
        await self.send("cancel")
        await self.is_saved()


async def all_that_a_student_can_get(address):
    async with ClientSession() as http:
        page = await (await http.get(address)).text()
        student = await Eavesdropper.join(http, address)
        for number in ("2", "3"):
            await student.do("page", number, replies=["Give it later"])
            for command in ("hint", "hint", "reveal", "check"):
                await student.send(command)
            await student.do("open_editor")
        await student.do("run_tests")
        await student.do("save_as", replies=["mine.rpn"])
        await student.do("hand_in", replies=["Al"])
        for source in ("bundled:cod", "cod", "doubling.lesson", "handout:twice.rpn"):
            await student.do("open_lesson", replies=[source])
        await student.do("open_listing", replies=["twice.rpn"])
        saved = "".join(b64decode(each["content"]).decode() for each in student.downloads)
        return page + student.heard + saved


@in_event_loop
async def test_a_served_class_is_sent_no_answer(own):
    with served(own.name, folder=own.parent) as server:
        assert {"SECRET", "8642.00", "2 ÷ GTO 00"} <= {
            *found(OWN_SECRETS, await all_that_a_student_can_get(server.address))
        }
    with served(own.name, "--homework", folder=own.parent) as server:
        heard = await all_that_a_student_can_get(server.address)
    assert found([*OWN_SECRETS, *COD_SECRETS, "Use the program", "name: Al", "RCL 1"], heard) == [
        "Use the program",
        "name: Al",
        "RCL 1",
    ]
