"""One websocket, held to its share: how fast its messages are read, and how many may wait to be sent to it."""

import asyncio
import time
from collections.abc import AsyncIterator
from contextlib import suppress
from enum import IntEnum

from aiohttp import WSMsgType, web

from rpn.web.serving import limits

_CLOSING_SECONDS = 2.0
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
        self._unsent: asyncio.Queue[str | tuple[int, str]] = asyncio.Queue()  # messages; last, a close code and reason
        self._unsent_characters = 0
        self._is_closing = False
        self._sender = asyncio.create_task(self._send_all())

    async def messages(self) -> AsyncIterator[str]:
        """The page's messages, until either side closes. Those that come too fast are not lost, but wait their turn."""
        paid_until = 0.0  # the time by which the tab's share will have covered all that it has used
        while not self._is_closing:
            message = await self._websocket.receive()
            if message.type not in (WSMsgType.TEXT, WSMsgType.BINARY) or self._is_closing:
                self.said_goodbye = message.type is WSMsgType.CLOSE
                return
            started = time.thread_time()
            if message.type is WSMsgType.TEXT:
                yield message.data
            cost = max((time.thread_time() - started) / limits.SHARE_OF_TIME, 1 / limits.MESSAGES_PER_SECOND)
            now = time.monotonic()
            paid_until = max(paid_until, now - _BURST_SECONDS) + min(cost, _BURST_SECONDS)
            await asyncio.sleep(paid_until - now)

    def post(self, text: str) -> None:
        """Send a message in its turn. A tab that has fallen far behind is cut off, and reconnects for a new view."""
        if self._is_closing:
            return
        if self._unsent_characters > limits.MOST_UNSENT:
            self._is_closing = True
            self._cut()
            return
        self._unsent_characters += len(text)
        self._unsent.put_nowait(text)

    def close(self, code: int, reason: str) -> None:
        """Close it once all that is waiting has been sent. The protocol allows the reason 123 bytes."""
        if not self._is_closing:
            self._is_closing = True
            self._unsent.put_nowait((code, reason))
            asyncio.get_running_loop().call_later(_CLOSING_SECONDS, self._cut)

    async def wait_closed(self) -> None:
        """Wait for a `close` to be sent, if there was one, and stop sending."""
        if not self._is_closing:
            self._is_closing = True
            self._sender.cancel()
        await asyncio.wait([self._sender])

    async def _send_all(self) -> None:
        with suppress(ConnectionError):
            while isinstance(item := await self._unsent.get(), str):
                await self._websocket.send_str(item)
                self._unsent_characters -= len(item)
            code, reason = item
            await self._websocket.close(code=code, message=reason.encode())

    def _cut(self) -> None:
        self._sender.cancel()
        if self._transport:
            self._transport.abort()
