"""One browser tab's connection: passing its messages to its keypad, within the limits."""

import asyncio
import json
import time
from contextlib import suppress

from aiohttp import WSCloseCode, WSMsgType, web

from tui.serve.limits import Limits
from tui.serve.process import KeypadProcess

CHECK_SECONDS = 2.0  # between looks at the idle time and the memory
IDLE_WARNING_SECONDS = 120.0
_CLOSING_SECONDS = 2.0


async def close_with_reason(websocket: web.WebSocketResponse, reason: str, code: int = WSCloseCode.OK) -> None:
    """Close a websocket with a reason, which the page shows. The protocol allows the reason 123 bytes."""
    with suppress(TimeoutError):
        async with asyncio.timeout(_CLOSING_SECONDS):
            await websocket.close(code=code, message=reason.encode())


class Connection:
    def __init__(self, websocket: web.WebSocketResponse, keypad: KeypadProcess, limits: Limits) -> None:
        self._websocket = websocket
        self._keypad = keypad
        self._limits = limits
        self._last_input = time.monotonic()

    async def run(self, columns: int, rows: int, class_ended: asyncio.Event) -> str:
        """Run the keypad until something ends the session, free its process, and return the reason for the student."""
        await self._keypad.start(*await self._allowed_size(columns, rows))
        # Each of these returns a reason when it finds that the session is over.
        tasks = [
            asyncio.create_task(self._pass_messages()),
            asyncio.create_task(self._wait_for_keypad_exit()),
            asyncio.create_task(self._wait_for_limit()),
            asyncio.create_task(self._wait_for_end_of_class(class_ended)),
        ]
        try:
            done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
            return done.pop().result()
        finally:
            for task in tasks:
                task.cancel()
            await self._keypad.stop()

    async def _wait_for_end_of_class(self, class_ended: asyncio.Event) -> str:
        await class_ended.wait()
        return "Your teacher has ended the class."

    async def _wait_for_keypad_exit(self) -> str:
        status = await self._keypad.wait()
        if status != 0:
            return "Sorry, the calculator stopped with an error. Please tell your teacher."
        return "You have switched the calculator off."

    async def _wait_for_limit(self) -> str:
        """Return when the session has been idle for too long, or holds too much memory."""
        limits = self._limits
        idle_limit = limits.idle_minutes * 60
        warn_from = max(idle_limit - IDLE_WARNING_SECONDS, idle_limit / 2)
        while True:
            await asyncio.sleep(min(CHECK_SECONDS, idle_limit / 4))
            idle = time.monotonic() - self._last_input
            if idle >= idle_limit:
                return f"This calculator was idle for {limits.idle_minutes:g} min, so it was switched off to make room."
            if idle >= warn_from:
                await self._notify("Still there? Move the mouse, or this calculator will soon be switched off.")
            if self._keypad.megabytes() > limits.megabytes:
                return f"Sorry, this calculator needed more than its {limits.megabytes} MB of memory."

    async def _pass_messages(self) -> str:
        longest = self._limits.message_characters
        async for message in self._websocket:
            if message.type != WSMsgType.TEXT:
                continue
            if len(message.data) > longest:
                await self._notify(f"Sorry, that is too long to paste: the limit is {longest:,} characters.")
            else:
                await self._pass_message(message.data)
        return "The connection was closed."

    async def _pass_message(self, message: str) -> None:
        """Act on a message from textual-serve's script. Focus, blur and anything malformed are ignored."""
        try:
            parts = json.loads(message)
        except (ValueError, RecursionError):
            return
        match parts:
            case ["stdin", str(text)]:
                self._last_input = time.monotonic()
                await self._keypad.send_bytes(text.encode(errors="replace"))
            case ["resize", {"width": int(columns), "height": int(rows)}]:
                await self._keypad.set_terminal_size(*await self._allowed_size(columns, rows))
            case ["ping", str(stamp)]:
                await self._send("pong", stamp)

    async def _allowed_size(self, columns: int, rows: int) -> tuple[int, int]:
        """The nearest size to this one within the limits. The student is told if it is smaller."""
        limits = self._limits
        if columns > limits.columns or rows > limits.rows:
            await self._notify(
                f"Sorry, the calculator fills at most {limits.columns} columns and {limits.rows} rows. Try zooming in."
            )
        return max(1, min(columns, limits.columns)), max(1, min(rows, limits.rows))

    async def _notify(self, text: str) -> None:
        """Have the page show a line for a few seconds, over the keypad."""
        await self._send("notice", text)

    async def _send(self, kind: str, text: str) -> None:
        with suppress(ConnectionError):
            await self._websocket.send_json([kind, text])
