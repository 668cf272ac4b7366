"""The messages between a page and its workspace, on a fake clock."""

import json
import re
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rpn import parse_listing
from rpn.web.bridge import Bridge, Hello, Offering
from rpn.web.page import STATIC_FOLDER, whole_page
from tests.workspace.driving import FakeClock

BLANK = Offering(parse_listing("model: HP-25\n01 x^2\n"))


class Page:
    """What a page does with the messages: it keeps each command until the records cover it."""

    def __init__(self):
        self.records, self.view, self.outbox, self.kept, self.latest = {}, {}, [], 0, 0
        self.restart_server()

    def restart_server(self):
        self.clock = FakeClock()
        self.bridge = Bridge(BLANK, Hello("seat", "run", tuple(self.records.items()), self.kept), self.clock)
        self.reconnect()

    def reconnect(self):
        self.is_sending = self.is_hearing = True
        self.bridge.connect(self._receive)
        for command in list(self.outbox):
            self.bridge.receive(json.dumps(command))

    def send(self, *words):
        self.latest += 1
        self.outbox.append(command := {"n": self.latest, "do": words})
        if self.is_sending:
            self.bridge.receive(json.dumps(command))

    def _receive(self, text):
        if self.is_hearing:
            message = json.loads(text)
            self.view |= message.get("view", {})
            self.records = {key: text for key, text in (self.records | message.get("keep", {})).items() if text}
            self.kept = message.get("kept", self.kept)
            self.outbox = [command for command in self.outbox if command["n"] > self.kept]


@settings(max_examples=60)
@given(st.lists(st.sampled_from(["add", "add", "wait", "deaf", "cut", "reconnect", "restart"]), max_size=16))
def test_no_key_is_lost_or_pressed_twice_whatever_happens_to_the_connection(events):
    page = Page()
    for event in events:
        if event == "add":
            page.send("key", "1")
            page.send("key", "+")
        elif event == "wait":
            page.clock.advance(0.2)
        elif event in ("deaf", "cut"):
            page.is_hearing, page.is_sending = False, page.is_sending and event == "deaf"
        elif event == "reconnect":
            page.reconnect()
        else:
            page.restart_server()
    page.reconnect()
    page.clock.advance(0.2)
    assert (page.view["calculator"]["exact_x"], page.outbox) == (str(events.count("add")), [])


def test_only_the_parts_of_the_view_that_have_changed_are_sent():
    page = Page()
    page.view.clear()
    page.send("key", "7")
    assert page.view.keys() == {"calculator", "stack"}


def test_the_pages_types_have_the_fields_of_pythons_records():
    modules = [
        module for name, module in sys.modules.items() if name.startswith(("rpn.workspace", "rpn.debugger.tape"))
    ]
    interfaces = re.findall(r"interface (\w+) \{(.*?)\}", (STATIC_FOLDER / "types.d.ts").read_text("utf-8"), re.DOTALL)
    assert len(interfaces) > 30
    for name, body in interfaces:
        (record,) = {kind for module in modules if hasattr(kind := vars(module).get(name), "_fields")}
        assert set(re.findall(r"(\w+):", body)) == set(record._fields), name


@pytest.mark.parametrize("title", ["</script><script>alert(1)</script>", "<!--<script>", "$head </title>"])
def test_a_title_stays_text_in_the_pages_file(title):
    page = whole_page(Offering(parse_listing(f"title: {title}\nmodel: HP-25\n01 x^2\n")), {})
    (setup,) = re.findall(r'id="setup">([^<]*)</script>', page)
    assert json.loads(setup)["view"]["status"]["title"] == title
    assert (page.count("<script"), page.count("</title>"), page.count("<!--")) == (3, 1, 0)
