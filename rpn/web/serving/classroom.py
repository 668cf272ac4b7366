"""The seats of a class: who gets one, who takes one back, and when one is given up."""

import asyncio
import json
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from aiohttp import WSCloseCode

from rpn.web.bridge import Hello, Offering
from rpn.web.serving.connection import Closing, Connection
from rpn.web.serving.limits import ClassLimits
from rpn.web.tab import Tab, hello_in
from rpn.workspace.surroundings import Notice

HELLO_SECONDS = 30.0  # A connection must ask for a seat within this time.
RELOAD_SECONDS = 3.0  # A closed tab's seat is held for this long, in case the tab is only reloading.
CUT_SECONDS = 60.0  # the same, after the connection was cut
KEPT_SECONDS = 300.0  # An empty seat that nobody needs keeps its workspace for this long.
IDLE_WARNING_SECONDS = 120.0
_CHECK_SECONDS = 2.0
_CLOCK_TICK = 0.05  # A sleep can end this much early by the clock, on Windows.


class Seat:
    """One tab's place in the class. It outlasts the tab's connections."""

    def __init__(self, name: str, offering: Offering) -> None:
        self.name = name
        self._loop = asyncio.get_running_loop()
        self._thread = ThreadPoolExecutor(1)  # With one each, no student's slow job waits behind another's.
        self.tab = Tab(offering, self._loop, self._run_apart)
        self.connection: Connection | None = None
        self.used_at = self.left_at = self.held_until = time.monotonic()
        self.is_warned = False  # The student has been told that the seat is idle.

    def sit(self, connection: Connection, hello: Hello) -> None:
        if self.connection and self.connection is not connection:
            self.connection.close(Closing.REPLACED, "This calculator is now open in another tab.")
        self.connection = connection
        if self.tab.bridge and self.tab.bridge.run != hello.run:
            self._note_use()
        self.tab.greet(hello, connection.post)

    def receive(self, text: str) -> None:
        self._note_use()
        if self.tab.bridge:
            self.tab.bridge.receive(text)

    def leave(self, held_seconds: float) -> None:
        self.connection, self.left_at = None, time.monotonic()
        self.held_until = self.left_at + held_seconds
        if self.tab.bridge:
            self.tab.bridge.disconnect()

    def warn_of_idleness(self) -> None:
        if self.tab.bridge and not self.is_warned:
            self.is_warned = True
            text = "Still there? Press a key, or this calculator will soon be switched off."
            self.tab.bridge.tell(Notice(text, "warning"))

    def close(self, code: Closing, reason: str) -> None:
        self.tab.close()
        self._thread.shutdown(wait=False, cancel_futures=True)
        if self.connection:
            self.connection.close(code, reason)
        self.connection = None

    def _note_use(self) -> None:
        self.used_at, self.is_warned = time.monotonic(), False

    def _run_apart(self, job: Callable[[], None], then: Callable[[], None]) -> None:
        self._loop.run_in_executor(self._thread, job).add_done_callback(lambda _: then())


class Classroom:
    """`report` is given a line for the teacher as tabs come and go."""

    def __init__(self, offering: Offering, limits: ClassLimits, report: Callable[[str], None]) -> None:
        self._offering, self._limits, self._report = offering, limits, report
        self.seats: dict[str, Seat] = {}
        self._connections: set[Connection] = set()
        self._has_ended = False

    async def attend(self, connection: Connection) -> None:
        """Answer one connection's messages until it closes."""
        seat: Seat | None = None
        no_hello = asyncio.get_running_loop().call_later(
            HELLO_SECONDS, connection.close, WSCloseCode.POLICY_VIOLATION, "No calculator was asked for."
        )

        async def receive(text: str) -> None:
            nonlocal seat
            if _is_ping(text):
                connection.post('{"pong":1}')
            elif hello := hello_in(text):
                no_hello.cancel()
                seat = seat or await self._seat_for(connection, hello.seat)
                if seat:
                    seat.sit(connection, hello)
            elif seat:
                seat.receive(text)

        self._connections.add(connection)
        try:
            await connection.run(receive)
        finally:
            no_hello.cancel()
            self._connections.remove(connection)
            if seat and seat.connection is connection:
                seat.leave(RELOAD_SECONDS if connection.said_goodbye else CUT_SECONDS)
                self._report_count(f"{connection.client} left")

    async def watch(self) -> None:
        """For as long as the class lasts, free the seats that are idle or have long been empty."""
        minutes = self._limits.idle_minutes
        idle_limit = minutes * 60
        warn_from = max(idle_limit - IDLE_WARNING_SECONDS, idle_limit / 2)
        while True:
            await asyncio.sleep(min(_CHECK_SECONDS, idle_limit / 4))
            now = time.monotonic()
            for seat in list(self.seats.values()):
                connection = seat.connection
                if now - seat.used_at >= idle_limit or (not connection and now - seat.left_at >= KEPT_SECONDS):
                    reason = f"This calculator was idle for {minutes:g} min, so it was switched off to make room."
                    self._free(seat, Closing.IDLE, reason)
                    if connection:
                        self._report_count(f"{connection.client} was idle")
                elif connection and now - seat.used_at >= warn_from:
                    seat.warn_of_idleness()

    async def end(self) -> None:
        """Send each tab its latest work, tell it that the class has ended, and wait until all have been told."""
        self._has_ended = True
        reason = "Your teacher has ended the class."
        for seat in list(self.seats.values()):
            self._free(seat, Closing.CLASS_ENDED, reason)
        while self._connections:
            for connection in self._connections:
                connection.close(Closing.CLASS_ENDED, reason)
            await asyncio.sleep(0.01)

    async def _seat_for(self, connection: Connection, name: str) -> Seat | None:
        """The seat with this name, or else a new one. If the class is full, the connection is closed."""
        most = self._limits.sessions
        if name not in self.seats and len(self.seats) >= most and (spare := self._first_to_give_way()):
            wait = spare.held_until - time.monotonic()
            if 0 < wait <= RELOAD_SECONDS:  # A student who has just closed a spare tab should get its seat.
                await asyncio.sleep(wait + _CLOCK_TICK)
        if self._has_ended:
            return None
        if name not in self.seats and not self._make_room():
            self._report(f"{connection.client} was turned away: the class is full (--sessions {most}).")
            reason = f"Sorry, the class is full (limit: {most}). Close any spare tab, and try again."
            connection.close(Closing.CLASS_FULL, reason)
            return None
        event = "came back" if name in self.seats else "joined"
        seat = self.seats[name] = self.seats.get(name) or Seat(name, self._offering)
        self._report_count(f"{connection.client} {event}", arriving=not seat.connection)
        return seat

    def _make_room(self) -> bool:
        """Whether there is room for a newcomer. An empty seat gives way, since its work is in its browser."""
        if len(self.seats) < self._limits.sessions:
            return True
        spare = self._first_to_give_way()
        if not spare or spare.held_until > time.monotonic():
            return False
        self._free(spare, Closing.CLASS_FULL, "")
        return True

    def _first_to_give_way(self) -> Seat | None:
        empty = (seat for seat in self.seats.values() if not seat.connection)
        return min(empty, key=lambda seat: seat.held_until, default=None)

    def _free(self, seat: Seat, code: Closing, reason: str) -> None:
        del self.seats[seat.name]
        seat.close(code, reason)

    def _report_count(self, event: str, *, arriving: bool = False) -> None:
        in_use = sum(1 for seat in self.seats.values() if seat.connection)
        if arriving:  # The newcomer's seat has no connection yet.
            in_use += 1
        self._report(f"{event}: {in_use} of {self._limits.sessions} calculators in use.")


def _is_ping(text: str) -> bool:
    with suppress(ValueError):
        return len(text) < 20 and bool(json.loads(text) == {"ping": 1})
    return False
