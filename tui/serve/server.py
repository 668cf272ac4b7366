"""The web server: the page, the websocket behind it, and downloads."""

import asyncio
import html
import logging
import re
import socket
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from http import HTTPStatus
from pathlib import Path
from string import Template
from urllib.parse import quote

import textual_serve
from aiohttp import WSCloseCode, web
from aiohttp.http import HttpProcessingError
from aiohttp.typedefs import Handler

from tui.serve.access_key import AccessKey, TooManyGuessesError
from tui.serve.connection import Connection, close_with_reason
from tui.serve.downloads import Downloads
from tui.serve.limits import Limits
from tui.serve.process import KeypadProcess
from tui.serve.settings import KeypadSettings, encode_settings

HEARTBEAT_SECONDS = 40.0  # a computer that is silent for this long is pinged, and has half as long again to answer
_KEEPALIVE_SECONDS = 5  # a browser opens six connections for the page, and would hold them all through the class
_PAGE_FOLDER = Path(__file__).parent / "page"
_HEADERS = {
    # The browser itself then refuses to load from another host, or to show the page inside another site.
    "Content-Security-Policy": (
        "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'"
    ),
    "Referrer-Policy": "same-origin",  # the address holds the key
    "X-Content-Type-Options": "nosniff",
}
_WRONG_ADDRESS = "This address is incomplete, or has a mistake. Please copy it again from your teacher, to its end."


class ClassroomServer:
    """Runs a keypad for each tab that has the key. `report` is given a line for the teacher as tabs come and go."""

    def __init__(self, settings: KeypadSettings, limits: Limits, report: Callable[[str], None]) -> None:
        self.key = AccessKey()
        self.session_count = 0
        self._title = f"{settings.start.title} · rpn" if settings.start.title else "rpn"
        self._settings = encode_settings(settings)
        self._limits = limits
        self._report = report
        self._downloads = Downloads()
        self._class_ended = asyncio.Event()

    @asynccontextmanager
    async def serving(self, listener: socket.socket) -> AsyncIterator[None]:
        """Answer on this socket until the block ends, and then end every session."""
        logging.getLogger("aiohttp.server").addFilter(_is_our_fault)
        runner = web.AppRunner(
            self._application(), access_log=None, keepalive_timeout=_KEEPALIVE_SECONDS, shutdown_timeout=1
        )
        await runner.setup()
        try:
            await web.SockSite(runner, listener).start()
            yield
        finally:
            self._class_ended.set()
            while self.session_count:
                await asyncio.sleep(0.01)
            await runner.cleanup()

    def _application(self) -> web.Application:
        app = web.Application(middlewares=[self._check_key])
        app.add_routes(
            [
                web.static("/static/rpn", _PAGE_FOLDER / "static"),
                web.static("/static/textual", Path(textual_serve.__file__).parent / "static"),
                web.get("/download/{token}", self._send_download, allow_head=False),
                web.get("/", _refuse_without_key),
                web.get("/{key:[^/.]+}", self._send_page),  # without a dot, so that favicon.ico is no wrong guess
                web.get("/{key}/", self._send_page),
                web.get("/{key}/ws", self._open_session),
            ]
        )
        app.on_response_prepare.append(_add_headers)
        return app

    @web.middleware
    async def _check_key(self, request: web.Request, handler: Handler) -> web.StreamResponse:
        """Refuse a request whose route has a key, unless it is the right one. Explain an address with no route."""
        key = request.match_info.get("key")
        try:
            if key is not None and not await self.key.accepts(key, request.remote or ""):
                return _refusal(HTTPStatus.FORBIDDEN, _WRONG_ADDRESS)
            return await handler(request)
        except TooManyGuessesError:
            message = "Too many wrong addresses have come from this computer. Please wait a moment, and try again."
            return _refusal(HTTPStatus.TOO_MANY_REQUESTS, message)
        except (web.HTTPNotFound, web.HTTPForbidden) as error:
            return _refusal(error.status, _WRONG_ADDRESS)

    async def _send_page(self, request: web.Request) -> web.Response:
        return _page(
            "keypad.html",
            HTTPStatus.OK,
            title=self._title,
            websocket=f"ws://{request.host}/{self.key}/ws",  # the host that the student used is known to work for them
            longest_message=str(self._limits.message_characters),
        )

    async def _open_session(self, request: web.Request) -> web.StreamResponse:
        # A browser always names the page that opens a websocket. Other programs name none, and still need the key.
        origin = request.headers.get("Origin")
        if origin is not None and origin.lower() != f"http://{request.host}".lower():
            return _refusal(HTTPStatus.FORBIDDEN, "Another site cannot open a calculator. Use your teacher's address.")
        # The page cuts a message short, just past the limit. Far past it, aiohttp hangs up rather than read on.
        most_bytes = 8 * self._limits.message_characters
        websocket = web.WebSocketResponse(heartbeat=HEARTBEAT_SECONDS, max_msg_size=most_bytes)
        await websocket.prepare(request)
        if self.session_count < self._limits.sessions:
            await self._run_session(request, websocket)
        else:
            self._report(f"{request.remote} was turned away: the class is full (--sessions {self._limits.sessions}).")
            reason = f"Sorry, the class is full (limit: {self._limits.sessions}). Close any spare tab, and try again."
            await close_with_reason(websocket, reason, WSCloseCode.TRY_AGAIN_LATER)
        return websocket

    async def _run_session(self, request: web.Request, websocket: web.WebSocketResponse) -> None:
        connection = Connection(websocket, KeypadProcess(self._settings, websocket, self._downloads), self._limits)
        columns, rows = _query_number(request, "width", 80), _query_number(request, "height", 24)
        self.session_count += 1
        try:
            self._report_count(f"{request.remote} joined")
            reason = await connection.run(columns, rows, self._class_ended)
            await close_with_reason(websocket, reason)
        except OSError as error:  # this computer is out of memory or of processes
            self._report(f"A calculator could not be started: {error.strerror}.")
            reason = "Sorry, your teacher's computer could not start another calculator."
            await close_with_reason(websocket, reason, WSCloseCode.TRY_AGAIN_LATER)
        finally:
            self.session_count -= 1
        if not self._class_ended.is_set():
            self._report_count(f"{request.remote} left")

    async def _send_download(self, request: web.Request) -> web.Response:
        download = self._downloads.take(request.match_info["token"])
        if download is None:
            return _refusal(HTTPStatus.NOT_FOUND, "This download is over. Please save again from your calculator.")
        name = quote(download.name, safe="", errors="replace")
        headers = {"Content-Disposition": f"attachment; filename*=UTF-8''{name}", "Cache-Control": "no-store"}
        return web.Response(body=download.data, content_type="application/octet-stream", headers=headers)

    def _report_count(self, event: str) -> None:
        self._report(f"{event}: {self.session_count} of {self._limits.sessions} calculators in use.")


def _is_our_fault(record: logging.LogRecord) -> bool:
    """Keep a malformed request, as from an address typed with https, from filling the teacher's screen."""
    return not (record.exc_info and isinstance(record.exc_info[1], HttpProcessingError))


def _query_number(request: web.Request, name: str, default: int) -> int:
    text = request.query.get(name, "")
    return int(text) if re.fullmatch("[0-9]{1,20}", text) else default


async def _add_headers(request: web.Request, response: web.StreamResponse) -> None:
    response.headers.update(_HEADERS)


async def _refuse_without_key(request: web.Request) -> web.Response:
    return _refusal(HTTPStatus.FORBIDDEN, _WRONG_ADDRESS)


def _refusal(status: int, message: str) -> web.Response:
    return _page("refusal.html", status, message=message)


def _page(file_name: str, status: int, **texts: str) -> web.Response:
    """One of the HTML files, with each `$name` in it replaced by that text, escaped."""
    template = Template((_PAGE_FOLDER / file_name).read_text(encoding="utf-8"))
    text = template.substitute({name: html.escape(text) for name, text in texts.items()})
    return web.Response(status=status, text=text, content_type="text/html", headers={"Cache-Control": "no-store"})
