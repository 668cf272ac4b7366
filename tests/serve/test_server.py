"""The server's refusals and limits, each on a server of its own on the loopback address."""

import asyncio
import re
import signal
import sys
from contextlib import asynccontextmanager

import psutil
import pytest
from aiohttp import ClientSession, WSServerHandshakeError

from rpn import read_listing
from tests.cli.test_keys_and_run import rpn
from tests.serve.student import Student
from tests.tui.driving import piloted
from tui.serve import access_key
from tui.serve.addresses import LOOPBACK, listen, page_address, reachable_hosts
from tui.serve.limits import Limits
from tui.serve.server import ClassroomServer
from tui.serve.settings import KeypadSettings


@asynccontextmanager
async def classroom(**limits):
    server = ClassroomServer(KeypadSettings(read_listing("gcd-hp25"), (), 2000), Limits(**limits), lambda _: None)
    with listen(LOOPBACK, 0) as listener:
        async with server.serving(listener), ClientSession() as http:
            yield server, http, page_address(LOOPBACK, listener.getsockname()[1], str(server.key))


@piloted
async def test_no_session_starts_without_the_key_or_from_another_origin(monkeypatch):
    monkeypatch.setattr(access_key, "WRONG_GUESS_SECONDS", 0)
    async with classroom() as (server, http, address):
        root = address.rpartition("/")[0]
        assert [(await http.get(url)).status for url in (root, f"{root}/aaa-aaa-aa0", address)] == [403, 403, 200]
        for url, origin in ((f"{root}/aaa-aaa-aa0", root), (address, "http://elsewhere.invalid"), (address, "null")):
            with pytest.raises(WSServerHandshakeError, match="403"):
                await Student.join(http, url, origin=origin)
        assert server.session_count == 0


@piloted
async def test_a_wrong_guess_holds_up_the_next_from_that_computer_alone(monkeypatch):
    monkeypatch.setattr(access_key, "WRONG_GUESS_SECONDS", 1000)
    monkeypatch.setattr(access_key, "LONGEST_WAIT_SECONDS", 0.01)
    key = access_key.AccessKey()
    wrong = asyncio.create_task(key.accepts("0", "one"))
    await asyncio.sleep(0)
    with pytest.raises(access_key.TooManyGuessesError):
        await key.accepts(str(key), "one")
    assert await key.accepts(str(key).upper(), "another")
    wrong.cancel()


@piloted
async def test_each_limit_has_a_polite_refusal():
    async with classroom(sessions=1, columns=100, message_characters=200) as (_, http, address):
        student = await Student.join(http, address, width=5000)
        await student.sees("Euclid")
        late = await Student.join(http, address)
        await late.until(lambda: late.reason)
        assert "the class is full" in late.reason
        await student.type("1" * 300)
        await student.until(lambda: len(student.notices) == 2)
        assert ["at most 100 columns" in student.notices[0][1], "too long" in student.notices[1][1]] == [True, True]
        await student.type("42")
        await student.sees("X 42.")


@pytest.mark.parametrize(("limit", "words"), [({"idle_minutes": 0.002}, "was idle"), ({"megabytes": 1}, "of memory")])
@piloted
async def test_a_session_past_a_limit_is_ended_with_its_reason(limit, words, monkeypatch):
    monkeypatch.setattr("tui.serve.connection.CHECK_SECONDS", 0.05)
    async with classroom(**limit) as (_, http, address):
        student = await Student.join(http, address)
        await student.until(lambda: student.reason)
        assert words in student.reason


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGINT")
@piloted
async def test_a_loop_stalls_nobody_a_closed_tab_frees_its_process_and_ctrl_c_ends_the_rest(serve, tmp_path):
    (tmp_path / "loop.rpn").write_text("title: Loop\nmodel: HP-25\nGTO 01")
    server, address = serve("loop.rpn")
    assert re.fullmatch(r"http://127\.0\.0\.1:[0-9]+/\w{3}-\w{3}-\w{3}", address)
    async with ClientSession() as http:
        looping, other = await Student.join(http, address), await Student.join(http, address)
        await looping.sees("ready")
        await looping.type(" ")
        await looping.sees("running")
        await other.sees("ready")
        await other.type("7")
        await other.sees("X 7.")
        keypads = psutil.Process(server.pid).children()
        await looping.websocket.close()
        while sum(each.is_running() for each in keypads) != 1:
            await asyncio.sleep(0.02)
        server.send_signal(signal.SIGINT)
        await other.until(lambda: other.reason)
    assert ("ended the class" in other.reason, server.wait()) == (True, 0)
    assert not any(each.is_running() for each in keypads)


def test_the_printed_address_is_never_that_of_all_interfaces():
    assert "0.0.0.0" not in reachable_hosts("0.0.0.0")


def test_without_its_extra_the_command_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "tui.serve.server", None)
    result = rpn("serve")
    assert (result.exit_code, 'pip install ".[serve]"' in result.stderr) == (2, True)
