"""The server's routes, its key, and the command that starts it."""

import asyncio
import re
import signal
import sys
from types import SimpleNamespace

import pytest
from aiohttp import ClientSession, WSServerHandshakeError

from rpn.web.serving import access_key
from rpn.web.serving.addresses import reachable_hosts
from tests.cli.test_keys_and_run import rpn
from tests.web.classes import a_class
from tests.web.student import Student, in_event_loop

WRONG_KEY = "aaa-aaa-aa0"


@pytest.fixture
def no_delay(monkeypatch):
    monkeypatch.setattr(access_key, "WRONG_GUESS_SECONDS", 0)


@in_event_loop
async def test_no_calculator_starts_without_the_key_or_from_another_origin(no_delay):
    async with a_class() as room:
        root, address = room.root, room.address
        for url, origin in ((f"{root}/{WRONG_KEY}", root), (address, "http://elsewhere.invalid"), (address, "null")):
            with pytest.raises(WSServerHandshakeError, match="403"):
                await Student.join(room.http, url, origin=origin)
        assert not room.seats
        assert (await room.join(origin=root)).display == "0.00"


@in_event_loop
async def test_each_route_answers_only_to_the_key_whatever_its_capitals_and_hyphens(no_delay):
    async with a_class() as room:
        key = str(room.server.key)
        statuses = {"": 403, WRONG_KEY: 403, f"{WRONG_KEY}/alive": 403, f"{key}/other": 404, "favicon.ico": 404}
        statuses |= {key: 200, f"{key}/": 200, key.upper().replace("-", ""): 200, f"{key}/alive": 204}
        for path, status in statuses.items():
            response = await room.http.get(f"{room.root}/{path}")
            assert (path, response.status, key in await response.text()) == (path, status, status == 200)


@in_event_loop
async def test_a_refusal_has_a_form_that_leads_to_the_typed_key(no_delay):
    async with a_class() as room:
        refusal = await (await room.http.get(f"{room.root}/{WRONG_KEY}")).text()
        assert re.search(r'<form action="/">.*name="key"', refusal, re.DOTALL)
        for typed in (f" {str(room.server.key).upper().replace('-', ' ')} ", f"{room.address}/"):
            assert (await room.http.get(room.root, params={"key": typed})).status == 200
        away = await room.http.get(room.root, params={"key": r"\\elsewhere.invalid"}, allow_redirects=False)
        assert away.headers["Location"] == "/elsewhereinvalid"


@in_event_loop
async def test_the_page_loads_only_this_hosts_scripts_and_styles():
    async with a_class() as room:
        response = await room.http.get(room.address)
        assert response.headers["Content-Security-Policy"].startswith("default-src 'self';")
        paths = re.findall(r'<(?:link|script)[^>]* (?:href|src)="(?!data:)([^"]*)"', await response.text())
        types = {(await room.http.get(room.root + path)).content_type for path in paths}
        assert types == {"text/css", "text/javascript"}
        for name in ("page.html", "..%2Fbridge.py", "..%5Cbridge.py"):
            assert (await room.http.get(f"{room.root}/static/{name}")).status == 404


@in_event_loop
async def test_a_wrong_guess_holds_up_the_next_from_that_computer_alone(monkeypatch):
    monkeypatch.setattr(access_key, "WRONG_GUESS_SECONDS", 1000)
    monkeypatch.setattr(access_key, "LONGEST_WAIT_SECONDS", 0.01)
    key = access_key.AccessKey()
    wrong = asyncio.create_task(key.accepts("0", "one"))
    await asyncio.sleep(0)
    with pytest.raises(access_key.TooManyGuessesError):
        await key.accepts(str(key), "one")
    assert await key.accepts(str(key).upper(), "another")
    wrong.cancel()


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGINT")
@in_event_loop
async def test_ctrl_c_ends_the_class_and_the_next_class_restores_the_work(serve):
    first = serve("gcd-hp25")
    assert re.fullmatch(r"http://127\.0\.0\.1:[0-9]+/\w{3}-\w{3}-\w{3}", first.address)
    async with ClientSession() as http:
        student = await Student.join(http, first.address)
        await student.press("4 2")
        await student.sees("42.")
        first.process.send_signal(signal.SIGINT)
        await student.until(lambda: student.closing)
        assert (student.closing, first.process.wait()) == ((4004, "Your teacher has ended the class."), 0)
    async with a_class() as room:
        student.http, student.address = room.http, room.address
        await student.connect()
        await student.press("7")
        await student.sees("427.")


def test_the_printed_address_is_the_schools_network_before_any_virtual_one(monkeypatch):
    names = {
        "lo": "127.0.0.1",
        "docker0": "172.17.0.1",
        "Hyper-V Virtual Ethernet Adapter": "172.20.0.1",
        "eth1": "169.254.3.4",
        "wlan0": "192.168.1.20",
        "eth2": ("fe80::1", 0, 2),
    }
    adapters = [SimpleNamespace(nice_name=name, ips=[SimpleNamespace(ip=ip)]) for name, ip in names.items()]
    monkeypatch.setattr("ifaddr.get_adapters", lambda: adapters)
    assert reachable_hosts("0.0.0.0") == ["192.168.1.20", "169.254.3.4", "172.17.0.1", "172.20.0.1"]
    del adapters[1:]
    assert reachable_hosts("0.0.0.0") == ["127.0.0.1"]


def test_without_its_extra_the_command_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "aiohttp", None)
    result = rpn("serve")
    assert (result.exit_code, 'pip install ".[serve]"' in result.stderr) == (2, True)
