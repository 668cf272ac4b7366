"""A student's tab with no browser: it sends and takes the messages of `rpn/web/bridge.py` over a real websocket."""

import asyncio
import json
from functools import wraps
from itertools import count

from aiohttp import WSMsgType

_names = count()


def in_event_loop(test):
    @wraps(test)
    def run(*args, **kwargs):
        asyncio.run(asyncio.wait_for(test(*args, **kwargs), 60))

    return run


class Student:
    def __init__(self, http, address):
        self.http, self.address = http, address
        self.seat, self.run = f"seat {next(_names)}", "first"
        self.sent = self.taken = self.kept = self.pongs = 0
        self.view, self.records, self.notices, self.downloads = {}, {}, [], []
        self.question = self.closing = self.websocket = None

    @classmethod
    async def join(cls, http, address, **options):
        student = cls(http, address)
        await student.connect(**options)
        return student

    async def connect(self, **options):
        """Say hello, and wait for the calculator or for a refusal."""
        self.websocket = await self.http.ws_connect(f"{self.address}/ws", **options)
        self.view, self.closing = {}, None
        await self.say_hello()

    async def say_hello(self):
        self.view = {}
        hello = {"seat": self.seat, "run": self.run, "records": list(self.records.items()), "after": self.kept}
        await self.websocket.send_json({"hello": hello})
        await self.until(lambda: self.view or self.closing)

    @property
    def display(self):
        return self.view["calculator"]["display"]

    async def send(self, *command):
        self.sent += 1
        await self.websocket.send_json({"n": self.sent, "do": command})

    async def press(self, faces):
        for face in faces.split():
            await self.send("key", face)

    async def sees(self, display):
        await self.until(lambda: self.display == display)

    async def is_saved(self):
        await self.until(lambda: self.kept == self.sent)

    async def until(self, condition):
        while not condition():
            assert not self.closing, self.closing
            message = await self.websocket.receive()
            if message.type is WSMsgType.TEXT:
                self._take(json.loads(message.data))
            else:
                self.closing = (message.data, message.extra)

    def _take(self, message):
        self.view |= message.get("view", {})
        self.taken, self.kept = message.get("taken", self.taken), message.get("kept", self.kept)
        self.question = message.get("question", self.question)
        self.notices += [notice["text"] for notice in message.get("notices", ())]
        self.downloads += message.get("downloads", ())
        self.pongs += message.get("pong", 0)
        self.records = {key: text for key, text in (self.records | message.get("keep", {})).items() if text is not None}
