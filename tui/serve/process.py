"""The server's side of one student's keypad process: starting it, passing on what it sends, and ending it."""

import asyncio
import base64
import json
import os
import sys
from contextlib import suppress

import psutil
from aiohttp import web
from textual_serve.app_service import AppService
from textual_serve.download_manager import DownloadManager

from tui.serve.downloads import Download, Downloads

COMMAND = (sys.executable, "-P", "-m", "tui.serve.keypad")  # with -P, nothing is imported from the current folder
_ENVIRONMENT = {
    "TEXTUAL_COLOR_SYSTEM": "truecolor",
    "TEXTUAL_ANIMATIONS": "none",
    "TERM_PROGRAM": "textual",
    "OPENBLAS_NUM_THREADS": "1",  # or numpy starts a thread for each core, in every session
}


class KeypadProcess(AppService):
    """textual-serve's link between an app and a websocket, with a process that can be measured and killed."""

    def __init__(self, settings: bytes, websocket: web.WebSocketResponse, downloads: Downloads) -> None:
        """`settings` are from `encode_settings`."""
        super().__init__(
            COMMAND[0],
            write_bytes=websocket.send_bytes,
            write_str=websocket.send_str,
            close=self._ignore_exit_message,
            download_manager=DownloadManager(),  # required, but `downloads` does its work
        )
        self._settings = settings
        self._downloads = downloads
        self._output_ended = asyncio.Event()

    def megabytes(self) -> float:
        """The memory that the process holds now."""
        assert self._process
        try:
            return psutil.Process(self._process.pid).memory_info().rss / 1e6
        except psutil.NoSuchProcess:
            return 0

    async def wait(self) -> int:
        """Wait until the process ends by itself, and return its exit status."""
        await self._output_ended.wait()
        assert self._process
        return await self._process.wait()

    async def run(self) -> None:
        """Pass the process's output to the websocket, until either ends."""
        try:
            with suppress(ConnectionError):
                await super().run()
        finally:
            self._output_ended.set()

    async def stop(self) -> None:
        """Kill the process. It has nothing to save, and one that is busy would not answer a request to quit."""
        assert self._process
        assert self._task
        with suppress(ProcessLookupError):
            self._process.kill()
        self._task.cancel()
        await asyncio.wait([self._task])
        self.stdin.close()
        await self._process.communicate()  # asyncio frees a process only once its pipes are empty

    async def on_meta(self, data: bytes) -> None:
        """Take a file that the student has saved, and tell the page to fetch it. Leave the rest to textual-serve."""
        message = json.loads(data)
        if message["type"] == "download":
            token = self._downloads.add(Download(message["name"], base64.b64decode(message["data"])))
            await self.remote_write_str(json.dumps(["deliver_file_start", token]))
        else:
            await super().on_meta(data)

    async def _ignore_exit_message(self) -> None:
        """Do nothing. textual says "exit" after a crash too, and only the exit status tells the two apart."""

    async def _open_app_process(self, width: int = 80, height: int = 24) -> asyncio.subprocess.Process:
        """Start the process with no shell, and without the teacher's own settings for colours and log files."""
        inherited = {name: value for name, value in os.environ.items() if not name.startswith(("TEXTUAL", "NO_COLOR"))}
        self._process = await asyncio.create_subprocess_exec(
            *COMMAND,
            stdin=asyncio.subprocess.PIPE,
            stdout=asyncio.subprocess.PIPE,
            stderr=asyncio.subprocess.PIPE,
            env={**inherited, **_ENVIRONMENT, "COLUMNS": str(width), "ROWS": str(height)},
            # Ctrl-C then reaches the server alone, which tells each student before it ends their keypad.
            process_group=None if sys.platform == "win32" else 0,
        )
        self._stdin = self._process.stdin
        self.stdin.write(self._settings)
        return self._process
