"""The web server: the page, the websocket behind it, and downloads."""

import asyncio
import html
import re
import socket
from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import asynccontextmanager
from http import HTTPStatus
from pathlib import Path
from string import Template
from urllib.parse import quote

import textual_serve
from aiohttp import WSCloseCode, web
from aiohttp.typedefs import Handler

from tui.serve.access_key import AccessKey, TooManyGuessesError
from tui.serve.connection import Connection, close_politely
from tui.serve.limits import Limits

_PAGE = Path(__file__).parent / "page"
_HEARTBEAT_SECONDS = 40  # a computer that goes silent is given half as long again to answer
_HEADERS = {
    # The browser itself then refuses to load from another host, or to show the page inside another site.
    "Content-Security-Policy": (
        "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'"
    ),
    "Referrer-Policy": "same-origin",  # the address holds the key
    "X-Content-Type-Options": "nosniff",
}
_NO_KEY = "This address is not the whole one, or has a mistake. Please copy it again from your teacher, to its end."


class Classroom:
    """Runs `command` for each tab that has the key. `report` is given a line for the teacher as each comes and goes."""

    def __init__(self, command: Sequence[str], title: str, limits: Limits, report: Callable[[str], None]) -> None:
        self.key = AccessKey()
        self.connections: set[Connection] = set()
        self._command, self._title, self._limits, self._report = command, title, limits, report
        self._stopping = asyncio.Event()

    @asynccontextmanager
    async def serving(self, listener: socket.socket) -> AsyncIterator[None]:
        """Answer on this socket until the block ends, and then end every session."""
        app = web.Application(middlewares=[self._check_key])
        app.add_routes(
            [
                web.static("/static/rpn", _PAGE / "static"),
                web.static("/static/textual", Path(textual_serve.__file__).parent / "static"),
                web.get("/download/{delivery}", self._download, allow_head=False),
                web.get("/{key:[^/.]+}", self._page),  # without a dot, so that favicon.ico is no wrong guess
                web.get("/{key}/", self._page),
                web.get("/{key}/ws", self._session),
            ]
        )
        app.on_response_prepare.append(_add_headers)
        runner = web.AppRunner(app, access_log=None, shutdown_timeout=3)
        await runner.setup()
        try:
            await web.SockSite(runner, listener).start()
            yield
        finally:
            await self._end_sessions()
            await runner.cleanup()

    async def _end_sessions(self) -> None:
        self._stopping.set()
        while self.connections:
            await asyncio.sleep(0.01)

    @web.middleware
    async def _check_key(self, request: web.Request, handler: Handler) -> web.StreamResponse:
        key = request.match_info.get("key")
        try:
            if key is not None and not await self.key.accepts(key, request.remote or ""):
                return _refusal(HTTPStatus.FORBIDDEN, _NO_KEY)
            return await handler(request)
        except TooManyGuessesError:
            message = "Too many wrong addresses have come from this computer. Please wait a moment, and try again."
            return _refusal(HTTPStatus.TOO_MANY_REQUESTS, message)
        except (web.HTTPNotFound, web.HTTPForbidden) as error:
            return _refusal(error.status, _NO_KEY)

    async def _page(self, request: web.Request) -> web.Response:
        """The websocket's address is built from the one that the student used, which is known to work for them."""
        return _html(
            "keypad.html",
            HTTPStatus.OK,
            title=self._title,
            websocket=f"ws://{request.host}/{self.key}/ws",
            longest_message=str(self._limits.message_characters),
        )

    async def _session(self, request: web.Request) -> web.StreamResponse:
        own_origin = f"http://{request.host}"
        if request.headers.get("Origin", own_origin).lower() != own_origin.lower():
            return _refusal(HTTPStatus.FORBIDDEN, "Another site cannot open a calculator. Use your teacher's address.")
        # A character is at most four bytes. Far past the limit, aiohttp closes the websocket rather than read on.
        most_bytes = 8 * self._limits.message_characters
        websocket = web.WebSocketResponse(heartbeat=_HEARTBEAT_SECONDS, max_msg_size=most_bytes)
        await websocket.prepare(request)
        if len(self.connections) >= self._limits.sessions:
            self._report(f"{request.remote} was turned away: the class is full (--sessions {self._limits.sessions}).")
            reason = f"Sorry, the class is full (limit: {self._limits.sessions}). Close any spare tab, and try again."
            await close_politely(websocket, reason, WSCloseCode.TRY_AGAIN_LATER)
            return websocket
        connection = Connection(websocket, self._command, self._limits)
        self.connections.add(connection)
        self._report_count(f"{request.remote} joined")
        try:
            reason = await connection.run(_size(request, "width", 80), _size(request, "height", 24), self._stopping)
            await close_politely(websocket, reason)
        finally:
            self.connections.remove(connection)
        if not self._stopping.is_set():
            self._report_count(f"{request.remote} left")
        return websocket

    async def _download(self, request: web.Request) -> web.Response:
        """Send a file that a keypad has offered. Its random name, which only that tab was told, works once."""
        delivery = request.match_info["delivery"]
        for connection in tuple(self.connections):
            downloads = connection.keypad.downloads
            try:
                name = (await downloads.get_download_metadata(delivery)).file_name
            except KeyError:
                continue
            body = b"".join([chunk async for chunk in downloads.download(delivery)])
            headers = {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(name, safe='')}"}
            return web.Response(body=body, content_type="application/octet-stream", headers=headers)
        return _refusal(HTTPStatus.NOT_FOUND, "This download is over. Please save again from your calculator.")

    def _report_count(self, event: str) -> None:
        self._report(f"{event}: {len(self.connections)} of {self._limits.sessions} calculators in use.")


def _size(request: web.Request, name: str, default: int) -> int:
    text = request.query.get(name, "")
    return int(text) if re.fullmatch("[0-9]{1,20}", text) else default


async def _add_headers(request: web.Request, response: web.StreamResponse) -> None:
    response.headers.update(_HEADERS)


def _html(template: str, status: int, **texts: str) -> web.Response:
    page = Template((_PAGE / template).read_text(encoding="utf-8"))
    text = page.substitute({name: html.escape(text) for name, text in texts.items()})
    return web.Response(status=status, text=text, content_type="text/html", headers={"Cache-Control": "no-store"})


def _refusal(status: int, message: str) -> web.Response:
    return _html("refusal.html", status, message=message)
