"""One websocket, held to its share: how fast its messages are read, and how many may wait to be sent to it."""

import asyncio
import time
from collections.abc import Awaitable, Callable
from contextlib import suppress
from enum import IntEnum

from aiohttp import WSCloseCode, WSMsgType, web

from rpn.web.serving import limits

CLOSING_SECONDS = 2.0  # A closing tab has this long to take its last messages.
_BURST_SECONDS = 2.0  # A tab that has been quiet may use this many seconds' worth of its share at once.


class Closing(IntEnum):
    """The close codes that tell a page not to reconnect by itself. It shows the reason that comes with each."""

    REPLACED = 4001
    CLASS_FULL = 4002
    IDLE = 4003
    CLASS_ENDED = 4004


class Connection:
    def __init__(self, websocket: web.WebSocketResponse, request: web.Request) -> None:
        self.client = request.remote or "A computer"
        self.said_goodbye = False  # The browser closed it, as when a tab is closed or reloaded. It was not cut.
        self._websocket, self._transport = websocket, request.transport
        self._unsent: asyncio.Queue[str | None] = asyncio.Queue()  # None follows the last message
        self._unsent_characters = 0
        self._closing: tuple[int, str] | None = None  # the code and the reason
        self._reading: asyncio.Timeout | None = None

    async def run(self, receive: Callable[[str], Awaitable[None]]) -> None:
        """Pass each message from the page to `receive`, until either side closes the connection."""
        sender = asyncio.create_task(self._send_all())
        try:
            with suppress(TimeoutError):
                async with asyncio.timeout(None) as self._reading:
                    await self._read_all(receive)
            self._reading = None
            if self._closing:
                await self._say_goodbye(sender, *self._closing)
        finally:
            self._reading = None
            sender.cancel()

    def post(self, text: str) -> None:
        """Send a message in its turn. A tab that has fallen far behind is cut off, and reconnects for a new view."""
        if self._unsent_characters > limits.MOST_UNSENT:
            self.close(WSCloseCode.TRY_AGAIN_LATER, "This tab has fallen behind.")
        if not self._closing:
            self._unsent_characters += len(text)
            self._unsent.put_nowait(text)

    def close(self, code: int, reason: str) -> None:
        """Stop reading, and close once all that is waiting has been sent. The protocol allows the reason 123 bytes."""
        if not self._closing:
            self._closing = (code, reason)
            self._unsent.put_nowait(None)
            if self._reading:
                self._reading.reschedule(0)  # A timeout that is set in the past interrupts the reading at once.

    async def _read_all(self, receive: Callable[[str], Awaitable[None]]) -> None:
        """Messages that come too fast are not lost, but wait their turn."""
        paid_until = 0.0  # the time by which the tab's share will have covered all that it has used
        while True:
            message = await self._websocket.receive()
            if self._closing or message.type not in (WSMsgType.TEXT, WSMsgType.BINARY):
                self.said_goodbye = message.type is WSMsgType.CLOSE
                return
            started = time.thread_time()
            if message.type is WSMsgType.TEXT:
                await receive(message.data)
            cost = max((time.thread_time() - started) / limits.SHARE_OF_TIME, 1 / limits.MESSAGES_PER_SECOND)
            now = time.monotonic()
            paid_until = max(paid_until, now - _BURST_SECONDS) + min(cost, _BURST_SECONDS)
            await asyncio.sleep(paid_until - now)

    async def _send_all(self) -> None:
        with suppress(ConnectionError):
            while (text := await self._unsent.get()) is not None:
                await self._websocket.send_str(text)
                self._unsent_characters -= len(text)

    async def _say_goodbye(self, sender: asyncio.Task[None], code: int, reason: str) -> None:
        try:
            async with asyncio.timeout(CLOSING_SECONDS):
                await sender
                await self._websocket.close(code=code, message=reason.encode())
        except TimeoutError:
            if self._transport:
                self._transport.abort()
