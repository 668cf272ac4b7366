"""The program that runs for each student: `python -m tui.serve.keypad SETTINGS`, with the settings in JSON."""

import gc
import json
import os
import sys

from textual.drivers.web_driver import WebDriver
from textual.events import AppFocus

from rpn.errors import RpnError
from tui.app import KeypadApp
from tui.serve.file_guard import FileGuard
from tui.serve.handouts import read_handout
from tui.versions import mesnil_for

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


def main(names: list[str], model: str | None, steps_per_second: int) -> int:
    try:
        handouts = [read_handout(name, model) for name in names]
    except RpnError as error:  # the file has changed since the server checked it
        print(error, file=sys.stderr)
        return 2
    app = KeypadApp(handouts[0] if handouts else mesnil_for(model or "HP-25"))
    app.driver_class = _Driver
    FileGuard().install()
    gc.freeze()  # or each full collection looks through every library, and a key waits for it
    app.run()
    return app.return_code or 0


if __name__ == "__main__":
    if sys.platform != "win32":
        os.nice(_NICENESS)
    sys.exit(main(**json.loads(sys.argv[1])))
