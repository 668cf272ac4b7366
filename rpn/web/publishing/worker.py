"""The Python of a published page. `worker.js` calls it, in the reader's browser."""

import asyncio
import json
from collections.abc import Callable

from rpn.plain_records import from_plain
from rpn.web.publishing.texts import OfferingText, from_text
from rpn.web.tab import Tab, hello_in
from rpn.workspace.surroundings import Clock


def start(offering_json: str, post: Callable[[str], None], clock: Clock | None = None) -> Callable[[str], None]:
    """Read what the page offers, and return the function that takes its messages. The answers go to `post`."""
    offering = from_text(from_plain(OfferingText, json.loads(offering_json)))
    tab = Tab(offering, clock or asyncio.get_event_loop())  # Pyodide's loop runs on the browser's timers.

    def receive(text: str) -> None:
        if hello := hello_in(text):
            tab.greet(hello, post)
        elif tab.bridge:
            tab.bridge.receive(text)

    return receive
