"""The web server: the page, its scripts and styles, and the websocket behind it."""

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

from aiohttp import web
from aiohttp.http import HttpProcessingError
from aiohttp.typedefs import Handler

from rpn.web.bridge import Offering
from rpn.web.page import STATIC_FOLDER, served_page
from rpn.web.serving import limits
from rpn.web.serving.access_key import AccessKey, TooManyGuessesError
from rpn.web.serving.classroom import Classroom
from rpn.web.serving.connection import Connection
from rpn.web.serving.limits import ClassLimits
from rpn.workspace.surroundings import Limits

HEARTBEAT_SECONDS = 40.0  # a computer that is silent for this long is pinged, and has half as long again to answer
WORKSPACE_LIMITS = Limits(limits.STEPS_PER_SECOND, limits.HISTORY, limits.TAPE_LINES, limits.UPLOAD_BYTES)
_KEEPALIVE_SECONDS = 5  # a browser opens six connections for the page, and would hold them all through the class
_BYTES_FOR_A_CHARACTER = 3  # at most, in UTF-8, for a character as JavaScript counts them
_FOLDER = Path(__file__).parent
_STATIC_PATH = "/static"
# Python takes these from the registry on Windows, where a script is often "text/plain", and a browser then refuses it.
_CONTENT_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_HEADERS = {
    # The browser itself then refuses to load from another host, or to show the page inside another site.
    "Content-Security-Policy": (
        "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    ),
    "Referrer-Policy": "same-origin",  # the address holds the key
    "X-Content-Type-Options": "nosniff",
}
_NOT_STORED = {"Cache-Control": "no-store"}
_WRONG_ADDRESS = "This address is incomplete, has a mistake, or is that of an earlier class."


class ClassroomServer:
    """Gives a calculator to each tab that has the key. `report` is given a line for the teacher as tabs come and go."""

    def __init__(self, offering: Offering, class_limits: ClassLimits, report: Callable[[str], None]) -> None:
        offering = offering._replace(limits=WORKSPACE_LIMITS)
        self.key = AccessKey()
        self.classroom = Classroom(offering, class_limits, report)
        connection = {"kind": "socket", "key": str(self.key), "longest_message": limits.LONGEST_MESSAGE}
        self._page = served_page(offering, _STATIC_PATH, connection)
        paths = [*STATIC_FOLDER.iterdir(), _FOLDER / "refusal.css"]
        self._static_files = {path.name: path for path in paths if path.suffix in _CONTENT_TYPES}

    @asynccontextmanager
    async def serving(self, listener: socket.socket) -> AsyncIterator[None]:
        """Answer on this socket until the block ends, and then end the class."""
        logging.getLogger("aiohttp.server").addFilter(_is_our_fault)
        runner = web.AppRunner(
            self._application(), access_log=None, keepalive_timeout=_KEEPALIVE_SECONDS, shutdown_timeout=1
        )
        await runner.setup()
        watcher = asyncio.create_task(self.classroom.watch())
        try:
            await web.SockSite(runner, listener).start()
            yield
        finally:
            watcher.cancel()
            await self.classroom.end()
            await runner.cleanup()

    def _application(self) -> web.Application:
        app = web.Application(middlewares=[self._check_key])
        app.add_routes(
            [
                web.get(_STATIC_PATH + "/{name}", self._send_static_file),
                web.get("/", _go_to_typed_key),
                web.get("/{key:[^/.]+}", self._send_page),  # without a dot, so that favicon.ico is no wrong guess
                web.get("/{key}/", self._send_page),
                web.get("/{key}/alive", _confirm_key),
                web.get("/{key}/ws", self._open_websocket),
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
            message = "Too many wrong keys have come from this computer. Please wait a moment, and try again."
            return _refusal(HTTPStatus.TOO_MANY_REQUESTS, message)
        except web.HTTPNotFound:
            return _refusal(HTTPStatus.NOT_FOUND, _WRONG_ADDRESS)

    async def _send_page(self, _request: web.Request) -> web.Response:
        page = self._page.encode(errors="replace")
        return web.Response(body=page, content_type="text/html", charset="utf-8", headers=_NOT_STORED)

    async def _send_static_file(self, request: web.Request) -> web.FileResponse:
        path = self._static_files.get(request.match_info["name"])
        if not path:
            raise web.HTTPNotFound
        # With "no-cache" a browser asks whether its copy is still good, so it never mixes two versions of rpn.
        headers = {"Content-Type": f"{_CONTENT_TYPES[path.suffix]}; charset=utf-8", "Cache-Control": "no-cache"}
        return web.FileResponse(path, headers=headers)

    async def _open_websocket(self, request: web.Request) -> web.StreamResponse:
        # A browser always names the page that opens a websocket. Other programs name none, and still need the key.
        origin = request.headers.get("Origin")
        if origin is not None and origin.lower() != f"http://{request.host}".lower():
            return _refusal(HTTPStatus.FORBIDDEN, "Another site cannot open a calculator. Use your teacher's address.")
        # The page sends nothing that is past the limit. If something else does, aiohttp hangs up rather than read on.
        most_bytes = _BYTES_FOR_A_CHARACTER * limits.LONGEST_MESSAGE
        websocket = web.WebSocketResponse(heartbeat=HEARTBEAT_SECONDS, max_msg_size=most_bytes, compress=False)
        await websocket.prepare(request)
        await self.classroom.attend(Connection(websocket, request))
        return websocket


def _is_our_fault(record: logging.LogRecord) -> bool:
    """Keep a malformed request, as from an address typed with https, from filling the teacher's screen."""
    return not (record.exc_info and isinstance(record.exc_info[1], HttpProcessingError | ConnectionError))


async def _add_headers(_request: web.Request, response: web.StreamResponse) -> None:
    response.headers.update(_HEADERS)


async def _confirm_key(_request: web.Request) -> web.Response:
    """Tell a page that has been cut off that its key is still good. A wrong key never gets this far."""
    return web.Response(status=HTTPStatus.NO_CONTENT, headers=_NOT_STORED)


async def _go_to_typed_key(request: web.Request) -> web.Response:
    """Ask for the key; or send the browser on to the one that was typed into that form, alone or in its address."""
    last_part = request.query.get("key", "").strip().rstrip("/").rpartition("/")[2]
    if key := re.sub("[^0-9A-Za-z-]", "", last_part):
        raise web.HTTPSeeOther(f"/{key}")
    return _refusal(HTTPStatus.FORBIDDEN, "To get your calculator, you need the class's key.")


def _refusal(status: int, message: str) -> web.Response:
    """A page that says why there is no calculator, and has a form for the key."""
    template = Template((_FOLDER / "refusal.html").read_text(encoding="utf-8"))
    text = template.substitute(message=html.escape(message))
    return web.Response(status=status, text=text, content_type="text/html", headers=_NOT_STORED)
