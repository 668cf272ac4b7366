"""A student without a browser: the websocket that the page would open."""

import asyncio
import json
import re

from aiohttp import WSMsgType

_ESCAPES = re.compile(r"\x1b\[[0-9;?<>=]*[ -/]*[@-~]")


class Student:
    def __init__(self, websocket):
        self.websocket, self.drawn, self.notices, self.reason = websocket, "", [], None
        self._arrived = asyncio.Event()
        self._reader = asyncio.create_task(self._read())

    @classmethod
    async def join(cls, http, address, width=80, height=24, **options):
        return cls(await http.ws_connect(f"{address}/ws?width={width}&height={height}", **options))

    async def type(self, text):
        self.drawn = ""
        await self.websocket.send_json(["stdin", text])

    async def sees(self, text):
        await self.until(lambda: text in " ".join(_ESCAPES.sub("", self.drawn).split()))

    async def until(self, happened):
        async with asyncio.timeout(60):
            while not happened():
                self._arrived.clear()
                await self._arrived.wait()

    async def _read(self):
        while self.reason is None:
            message = await self.websocket.receive()
            if message.type == WSMsgType.BINARY:
                self.drawn = self.drawn[-200_000:] + message.data.decode(errors="replace")
            elif message.type == WSMsgType.TEXT:
                self.notices.append(json.loads(message.data))
            else:
                self.reason = message.extra or ""
            self._arrived.set()
