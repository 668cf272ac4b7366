"""One browser tab's session: passing its messages to its keypad, within the limits."""

import asyncio
import json
import time
from collections.abc import Sequence
from contextlib import suppress

from aiohttp import WSCloseCode, WSMsgType, web

from tui.serve.limits import Limits
from tui.serve.process import KeypadProcess

CHECK_SECONDS = 2.0
IDLE_WARNING_SECONDS = 120.0
_FAREWELL_SECONDS = 2.0


async def close_politely(websocket: web.WebSocketResponse, reason: str, code: int = WSCloseCode.OK) -> None:
    """Close a websocket with a reason, which the page shows. The protocol allows it 123 bytes."""
    with suppress(TimeoutError):
        async with asyncio.timeout(_FAREWELL_SECONDS):
            await websocket.close(code=code, message=reason.encode())


class Connection:
    def __init__(self, websocket: web.WebSocketResponse, command: Sequence[str], limits: Limits) -> None:
        self.keypad = KeypadProcess(command, websocket)
        self._websocket, self._limits = websocket, limits
        self._last_input = time.monotonic()

    async def run(self, width: int, height: int, stopping: asyncio.Event) -> str:
        """Run a keypad until something ends the session, free its process, and return the reason for the student."""
        await self.keypad.start(*await self._allowed_size(width, height))
        endings = [self._pass_messages(), self._wait_for_exit(), self._enforce_limits(), self._wait_for(stopping)]
        tasks = [asyncio.create_task(ending) for ending in endings]
        try:
            return await next(asyncio.as_completed(tasks))
        finally:
            for task in tasks:
                task.cancel()
            await self.keypad.stop()

    async def _wait_for(self, stopping: asyncio.Event) -> str:
        await stopping.wait()
        return "Your teacher has ended the class."

    async def _wait_for_exit(self) -> str:
        if await self.keypad.wait():
            return "Sorry, the calculator stopped with an error. Your teacher's screen shows why."
        return "You have switched the calculator off."

    async def _enforce_limits(self) -> str:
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
            if self.keypad.megabytes > limits.megabytes:
                return f"Sorry, this calculator needed more than its {limits.megabytes} MB of memory."

    async def _pass_messages(self) -> str:
        async for message in self._websocket:
            if message.type != WSMsgType.TEXT:
                continue
            if len(message.data) > self._limits.message_characters:
                await self._notify(
                    f"Sorry, that is too long to paste: the limit is {self._limits.message_characters:,} characters."
                )
                continue
            try:
                envelope = json.loads(message.data)
            except (ValueError, RecursionError):
                continue
            await self._pass(envelope)
        return "The connection was closed."

    async def _pass(self, envelope: object) -> None:
        """Act on a message from textual-serve's script. Focus, blur and anything malformed are ignored."""
        match envelope:
            case ["stdin", str(text)]:
                self._last_input = time.monotonic()
                await self.keypad.send_bytes(text.encode(errors="replace"))
            case ["resize", {"width": int(width), "height": int(height)}]:
                await self.keypad.set_terminal_size(*await self._allowed_size(width, height))
            case ["ping", str(stamp)]:
                await self._send("pong", stamp)

    async def _allowed_size(self, width: int, height: int) -> tuple[int, int]:
        columns, rows = self._limits.columns, self._limits.rows
        if width > columns or height > rows:
            await self._notify(
                f"Sorry, the calculator fills at most {columns} columns and {rows} rows. Try zooming in."
            )
        return max(1, min(width, columns)), max(1, min(height, rows))

    async def _notify(self, text: str) -> None:
        """Have the page show a line for a few seconds, over the keypad."""
        await self._send("notice", text)

    async def _send(self, kind: str, text: str) -> None:
        with suppress(ConnectionError):
            await self._websocket.send_json([kind, text])
