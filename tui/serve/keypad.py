"""The program that runs for each student. It reads its settings from the server, on standard input."""

import base64
import gc
import os
import sys

from textual.drivers.web_driver import WebDriver
from textual.events import AppFocus

from rpn.listing import grammar
from tui.app import KeypadApp
from tui.serve.file_guard import FileGuard
from tui.serve.settings import read_settings
from tui.serve.storage import ServedStorage
from tui.session import Appearance

_NICENESS = 5  # the server, and whatever the teacher is showing, come first


class _Driver(WebDriver):
    def start_application_mode(self) -> None:
        """Start with the focus, and keep it. Without it, textual leaves the footer empty."""
        super().start_application_mode()
        self._app.call_later(self._app.post_message, AppFocus())

    def run_input_thread(self) -> None:
        """End the process if the server dies. textual would leave it running for ever, with no input."""
        super().run_input_thread()
        if not self.exit_event.is_set():
            os._exit(1)


class _ServedApp(KeypadApp):
    def download(self, name: str, data: bytes) -> None:
        """Hand a file to the server, which holds it for the browser."""
        assert isinstance(self._driver, WebDriver)
        self._driver.write_meta({"type": "download", "name": name, "data": base64.b64encode(data).decode()})


def main() -> int:
    settings = read_settings(sys.stdin.fileno())
    storage = ServedStorage(settings.handouts, lambda name, data: app.download(name, data))
    app: _ServedApp = _ServedApp(
        settings.start, storage, appearance=Appearance(settings.projector), steps_per_second=settings.steps_per_second
    )
    app.driver_class = _Driver
    grammar.parse_lines([])  # it keeps its tables in a file, which the guard would refuse
    FileGuard().install()
    gc.freeze()  # or each full collection looks through every library, and a key waits for it
    app.run()
    return app.return_code or 0


if __name__ == "__main__":
    if sys.platform != "win32":
        os.nice(_NICENESS)
    sys.exit(main())
