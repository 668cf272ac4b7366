"""A class's seats and limits. No student can harm another, or reach the teacher's files."""

import asyncio
import json
import threading
import time
from base64 import b64decode, b64encode
from pathlib import Path

import pytest

from rpn.web.serving import classroom, connection, limits
from rpn.workspace import opening
from tests.web.classes import a_class
from tests.web.student import Student, in_event_loop

LOOP = "title: Loop\nmodel: HP-25\nRCL 0\n1\n+\nSTO 0\nGTO 01"


@pytest.fixture(autouse=True)
def prompt_closing(monkeypatch):
    """These students answer a close only while a test is waiting for something of theirs."""
    monkeypatch.setattr(connection, "CLOSING_SECONDS", 0.5)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("loop.rpn").write_text(LOOP)
    return tmp_path


def debugger_of(room, student):
    return room.seats[student.seat].tab.bridge.workspace.desk.debugger


async def until_left(room, student):
    while room.seats[student.seat].connection:
        await asyncio.sleep(0.005)


def cut(room, student):
    room.seats[student.seat].connection._transport.abort()


@in_event_loop
async def test_after_a_cut_no_key_is_lost_or_pressed_twice():
    async with a_class() as room:
        student = await room.join()
        await student.press("1 2")
        await student.sees("12.")
        cut(room, student)
        await student.connect()
        student.sent = 0
        await student.press("1 2 3")
        await student.until(lambda: student.taken == 3)
        assert student.display == "123."


@in_event_loop
async def test_a_new_run_starts_from_its_own_records_and_stops_the_old_ones_program():
    async with a_class("loop.rpn") as room:
        student = await room.join()
        await student.press("5")
        await student.is_saved()
        records, student.records = student.records, {}
        await student.press("R/S")
        await student.until(lambda: student.taken == 2)
        old = debugger_of(room, student)
        student.run, student.records, student.kept = "second", records, 1
        await student.say_hello()
        await student.sees("5.")
        steps = old.steps
        await asyncio.sleep(0.25)
        assert (old.running, old.steps, len(room.seats)) == (True, steps, 1)


@in_event_loop
async def test_a_second_connection_to_a_seat_closes_the_first():
    async with a_class(sessions=1) as room:
        first, second = await room.join(), Student(room.http, room.address)
        second.seat = first.seat
        await second.connect()
        await first.until(lambda: first.closing)
        assert first.closing == (4001, "This calculator is now open in another tab.")
        await second.press("7")
        await second.sees("7.")


@in_event_loop
async def test_a_full_class_turns_a_newcomer_away_and_holds_the_seat_of_one_who_was_cut_off():
    async with a_class(sessions=1) as room:
        student = await room.join()
        await student.press("7")
        await student.sees("7.")
        late = await room.join()
        assert late.closing == (4002, "Sorry, the class is full (limit: 1). Close any spare tab, and try again.")
        cut(room, student)
        await until_left(room, student)
        assert (await room.join()).closing[0] == 4002
        await student.connect()
        assert student.display == "7."
        assert room.reports[-1] == "127.0.0.1 came back: 1 of 1 calculators in use."


@in_event_loop
async def test_a_closed_tabs_seat_gives_way_unless_the_tab_was_only_reloading(monkeypatch):
    monkeypatch.setattr(classroom, "RELOAD_SECONDS", 0.3)
    async with a_class(sessions=1) as room:
        student = await room.join()
        await student.websocket.close()
        await until_left(room, student)
        late, _ = await asyncio.gather(room.join(), student.connect())
        assert (late.closing[0], student.closing) == (4002, None)
        await student.websocket.close()
        await until_left(room, student)
        await late.connect()
        assert (late.closing, list(room.seats)) == (None, [late.seat])


@in_event_loop
async def test_an_empty_seat_is_freed_after_a_while(monkeypatch):
    monkeypatch.setattr(classroom, "KEPT_SECONDS", 0)
    monkeypatch.setattr(classroom, "_CHECK_SECONDS", 0.01)
    async with a_class() as room:
        gone, present = await room.join(), await room.join()
        await gone.websocket.close()
        while len(room.seats) > 1:
            await asyncio.sleep(0.01)
        assert list(room.seats) == [present.seat]


@in_event_loop
async def test_a_student_who_only_pings_is_warned_and_then_switched_off_with_their_work():
    async with a_class(idle_minutes=0.02) as room:
        student = await room.join()
        await student.press("7")
        for count in range(1, 1000):
            await student.websocket.send_json({"ping": 1})
            await student.until(lambda count=count: student.pongs == count or student.closing)
            if student.closing:
                break
            await asyncio.sleep(0.05)
        assert (student.closing[0], "idle for 0.02 min" in student.closing[1], room.seats) == (4003, True, {})
        assert [notice.split("?")[0] for notice in student.notices] == ["Still there"]
        await student.connect()
        assert student.display == "7."


@in_event_loop
async def test_a_connection_that_never_says_hello_is_closed(monkeypatch):
    monkeypatch.setattr(classroom, "HELLO_SECONDS", 0.01)
    async with a_class() as room:
        websocket = await room.http.ws_connect(f"{room.address}/ws")
        await websocket.send_json({"n": 1, "do": ["key", "7"]})
        assert ((await websocket.receive()).data, room.seats) == (1008, {})


MALFORMED = [
    *("", "7", "null", "[]", "{", '"\\ud800"', "[" * 100_000, "9" * 10_000, '{"n":' + "9" * 10_000 + "}"),
    *map(
        json.dumps,
        [
            {"ping": "1"},
            {"hello": None},
            {"hello": {"seat": "", "run": "", "records": [], "after": 0}},
            {"hello": {"seat": "x", "run": "", "records": [[1, 2]], "after": -1}},
            {"n": "1", "do": ["key", "7"]},
            {"n": 1.5, "do": ["key", "7"]},
            {"n": 1, "do": []},
            {"n": 1, "do": "key"},
            {"n": 1, "do": ["key", 7]},
        ],
    ),
]
SENSELESS = [["no such"], ["key"], ["key", "7", "8"], ["key", "no such"], ["key", "\ud800"], ["quit"], ["page", "-1"]]


@in_event_loop
async def test_malformed_messages_change_nothing(caplog):
    async with a_class() as room:
        student = await room.join()
        await student.websocket.send_bytes(b"\xff\x00")
        for text in MALFORMED:
            await student.websocket.send_str(text)
        for command in SENSELESS:
            await student.send(*command)
        await student.press("4")
        await student.until(lambda: student.taken == student.sent)
        assert (student.display, len(room.seats), caplog.text) == ("4.", 1, "")


@in_event_loop
async def test_damaged_records_are_set_aside_and_the_calculator_starts():
    async with a_class("loop.rpn") as room:
        student = Student(room.http, room.address)
        student.records = {"work:Loop": "{"}
        await student.connect()
        await student.until(lambda: "set aside:work:Loop" in student.records)
        assert (student.display, "cannot be used" in student.notices[0]) == ("0.00", True)


@in_event_loop
async def test_a_paste_past_the_limit_is_refused_and_a_message_far_past_it_ends_only_that_connection():
    async with a_class() as room:
        student, other = await room.join(), await room.join()
        await student.send("paste", "1\n" * 25_001)
        await student.until(lambda: student.question)
        assert student.question["message"] == "The pasted text is larger than the limit of 50,000 bytes."
        try:
            await student.send("paste", "1" * 4 * limits.LONGEST_MESSAGE)
            await student.until(lambda: student.closing)
        except ConnectionError:
            pass  # The server hung up before all of it had been sent.
        await until_left(room, student)
        await other.press("7")
        await other.sees("7.")


@in_event_loop
async def test_a_paste_that_is_slow_to_read_holds_up_nobody_elses_keys_or_pastes(monkeypatch):
    may_finish, read = threading.Event(), opening.parse_listing

    def read_slowly(text, *arguments):
        assert "Slow" not in text or may_finish.wait(30)
        return read(text, *arguments)

    monkeypatch.setattr(opening, "parse_listing", read_slowly)
    async with a_class() as room:
        student, other = await room.join(), await room.join()
        await student.send("paste", "title: Slow\nmodel: HP-25\nx^2\n")
        await student.until(lambda: student.taken)
        await other.send("paste", LOOP)
        await other.press("7")
        await other.until(lambda: (other.view["status"]["title"], other.display) == ("Loop", "7."))
        may_finish.set()
        await student.until(lambda: student.view["status"]["title"] == "Slow")


@in_event_loop
async def test_an_endless_loop_runs_at_its_share_with_a_bounded_history_and_stalls_nobody():
    async with a_class("loop.rpn") as room:
        looping, other = await room.join(), await room.join()
        debugger, started = debugger_of(room, looping), time.monotonic()
        await looping.press("R/S")
        await looping.until(lambda: debugger.steps > 1.2 * limits.HISTORY)
        await other.press("7")
        await other.sees("7.")
        assert debugger.running
        assert debugger.steps <= limits.STEPS_PER_SECOND * (time.monotonic() - started + 0.2)
        debugger.stop()
        assert sum(1 for _ in iter(debugger.back, False)) <= limits.HISTORY


@in_event_loop
async def test_an_endless_test_can_be_stopped_and_stalls_nobody():
    Path("loop.rpn").write_text(f"{LOOP}\ntest it never ends\n    R/S => 1.00\n")
    async with a_class("loop.rpn") as room:
        testing, other = await room.join(), await room.join()
        await testing.send("run_tests")
        await testing.until(lambda: testing.taken)
        await other.press("7")
        await other.sees("7.")
        await testing.send("stop")
        await testing.until(lambda: testing.notices)
        assert testing.notices == ["Stopped."]


@in_event_loop
async def test_a_flood_of_commands_waits_its_turn_while_others_are_answered(monkeypatch):
    monkeypatch.setattr(limits, "MESSAGES_PER_SECOND", 2)
    async with a_class() as room:
        flooding, other = await room.join(), await room.join()
        await flooding.press("1 ENTER " * 100)
        await other.press("7")
        await other.sees("7.")
        await asyncio.sleep(0.1)
        assert 0 < debugger_of(room, flooding).presses < 20


@in_event_loop
async def test_commands_that_wait_behind_a_question_cannot_fill_the_memory():
    async with a_class() as room:
        student = await room.join()
        await student.send("new")
        for _ in range(30):
            await student.send("paste", "1" * limits.UPLOAD_BYTES)
        await student.until(lambda: student.taken == student.sent)
        assert "Too many keys are waiting" in student.notices[-1]


@in_event_loop
async def test_a_tab_that_reads_nothing_is_cut_off_and_can_come_back(monkeypatch):
    monkeypatch.setattr(limits, "MOST_UNSENT", 100_000)
    async with a_class() as room:
        student = await room.join()
        await student.press("7")
        await student.sees("7.")
        seat = room.seats[student.seat]
        while seat.connection:
            seat.connection.post(" " * 60_000)
            await asyncio.sleep(0)
        await student.connect()
        assert student.display == "7."


@in_event_loop
async def test_no_command_reads_lists_or_writes_a_file(folder):
    Path("secret.rpn").write_text("title: The exam\nmodel: HP-67\npi")
    Path("secret.lesson").write_text("title: The exam\nmodel: HP-67\npage: One\n    2 ENTER\n")
    Path("handout.rpn").write_text("title: Handout\nmodel: HP-67\nx^2")
    before = {path: path.read_bytes() for path in folder.iterdir()}
    async with a_class(str(folder / "handout.rpn")) as room:
        student, heard = await room.join(), []

        async def do(*commands):
            for command in commands:
                await student.send(*command)
                await student.until(lambda: student.taken == student.sent)
                await student.until(lambda: student.question or student.kept == student.sent)
                heard.append(json.dumps([student.view, student.question, student.records, student.notices]))

        for command in ("open_listing", "open_lesson", "read_card"):
            for name in ("secret.rpn", "secret.lesson", f"bundled:../../{folder}/secret", "handout:secret.rpn", "-"):
                await do([command], ["answer", name])
                assert student.question["heading"] == "Nothing was changed"
                await do(["cancel"])
        lesson = b64encode(b"title: Mine\nlisting: secret.rpn\npage: One\n    1\n").decode()
        await do(["upload", "mine.lesson", lesson])
        assert "not among the listings that can be opened here" in student.question["message"]
        await do(["cancel"], ["save_as"], ["answer", "../secret.rpn"])
        assert not any(secret in each for each in heard for secret in ("The exam", folder.name))
        (download,) = student.downloads
        assert (download["name"], b"title: Handout" in b64decode(download["content"])) == ("secret.rpn", True)
    assert {path: path.read_bytes() for path in folder.iterdir()} == before
