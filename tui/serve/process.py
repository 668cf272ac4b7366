"""One student's keypad process, as the server sees it."""

import asyncio
import json
import os
import sys
from collections.abc import Sequence
from contextlib import suppress

import psutil
from aiohttp import web
from textual_serve.app_service import AppService
from textual_serve.download_manager import DownloadManager

_SETTINGS = {
    "TEXTUAL_COLOR_SYSTEM": "truecolor",
    "TEXTUAL_ANIMATIONS": "none",
    "TERM_PROGRAM": "textual",
    "OPENBLAS_NUM_THREADS": "1",  # or numpy starts a thread for each core, in every session
}


def keypad_command(names: Sequence[str], model: str | None, steps_per_second: int) -> list[str]:
    """The command that starts a keypad on these listings and lessons. With -P, the current folder is not importable."""
    settings = {"names": list(names), "model": model, "steps_per_second": steps_per_second}
    return [sys.executable, "-P", "-m", "tui.serve.keypad", json.dumps(settings)]


class KeypadProcess(AppService):
    """textual-serve's link between an app and a websocket, with a process that can be measured and killed."""

    def __init__(self, command: Sequence[str], websocket: web.WebSocketResponse) -> None:
        self.downloads = DownloadManager()
        self._arguments = command
        self._finished = asyncio.Event()
        super().__init__(
            command[0],
            write_bytes=websocket.send_bytes,
            write_str=websocket.send_str,
            close=self._ignore_exit_message,
            download_manager=self.downloads,
        )

    @property
    def megabytes(self) -> float:
        """The memory that it holds now."""
        with suppress(psutil.NoSuchProcess):
            if self._process:
                return psutil.Process(self._process.pid).memory_info().rss / 1e6
        return 0

    async def wait(self) -> int:
        """Wait until it ends of its own accord, and return its exit status."""
        await self._finished.wait()
        assert self._process
        return await self._process.wait()

    async def run(self) -> None:
        try:
            with suppress(ConnectionError):  # the tab has gone
                await super().run()
        finally:
            self._finished.set()

    async def stop(self) -> None:
        """Kill it. It has nothing to save, and one that is busy would not answer a request to quit."""
        if not self._process or not self._task:
            return
        with suppress(ProcessLookupError):
            self._process.kill()
        self._task.cancel()
        await asyncio.wait([self._task])
        await self._process.communicate()  # asyncio frees a process only once its pipes are empty

    async def _ignore_exit_message(self) -> None:
        """textual sends it after a crash too. The exit status tells the two apart."""

    async def _open_app_process(self, width: int = 80, height: int = 24) -> asyncio.subprocess.Process:
        """Start it with no shell between, and without the teacher's own settings for colours and log files."""
        inherited = {name: value for name, value in os.environ.items() if not name.startswith(("TEXTUAL", "NO_COLOR"))}
        self._process = await asyncio.create_subprocess_exec(
            *self._arguments,
            stdin=asyncio.subprocess.PIPE,
            stdout=asyncio.subprocess.PIPE,
            stderr=asyncio.subprocess.PIPE,
            env={**inherited, **_SETTINGS, "COLUMNS": str(width), "ROWS": str(height)},
            # Ctrl-C then reaches the server alone, which tells each student before it ends their keypad.
            process_group=None if sys.platform == "win32" else 0,
        )
        self._stdin = self._process.stdin
        return self._process
