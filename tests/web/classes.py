"""A server in the test's own event loop, on the loopback address."""

from contextlib import asynccontextmanager
from typing import NamedTuple

from aiohttp import ClientSession

from rpn.web.handouts import read_offering
from rpn.web.serving.addresses import LOOPBACK, listen, page_address
from rpn.web.serving.limits import ClassLimits
from rpn.web.serving.server import ClassroomServer
from tests.web.student import Student


class Class(NamedTuple):
    server: ClassroomServer
    http: ClientSession
    address: str
    reports: list[str]

    @property
    def root(self):
        return self.address.rpartition("/")[0]

    @property
    def seats(self):
        return self.server.classroom.seats

    async def join(self, **options):
        return await Student.join(self.http, self.address, **options)


@asynccontextmanager
async def a_class(*names, **limits):
    reports = []
    offering = read_offering(names or ["gcd-hp25"], None, reports.append, projector=False)
    server = ClassroomServer(offering, ClassLimits(**limits), reports.append)
    with listen(LOOPBACK, 0) as listener:
        async with server.serving(listener), ClientSession() as http:
            yield Class(server, http, page_address(LOOPBACK, listener.getsockname()[1], str(server.key)), reports)
