"""Real Chromium, a server and a published page. Every test in this folder runs only with `pytest -m browser`."""

from contextlib import ExitStack
from itertools import count
from pathlib import Path

import pytest

from tests.browser.tools import launched_chromium, node_package
from tests.web import commands
from tests.web.conftest import serve  # noqa: F401 (a fixture)

WAIT_MILLISECONDS = 60_000  # Pyodide is slow to start on a busy computer.
# This script holds back each reply from the workspace, as a school's network would.
SLOW_REPLIES = """for (const kind of [WebSocket, Worker]) {
    const { set } = Object.getOwnPropertyDescriptor(kind.prototype, "onmessage");
    Object.defineProperty(kind.prototype, "onmessage", {
        set(handler) {
            this.latestHandler = handler;
            set.call(this, (event) => setTimeout(() => this.latestHandler?.(event), 150));
        },
    });
}"""


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if Path(__file__).parent in item.path.parents:
            item.add_marker(pytest.mark.browser)


@pytest.fixture(scope="package")
def chromium():
    with launched_chromium() as browser:
        yield browser


@pytest.fixture
def new_page(chromium):
    """Opens a tab in a browser profile of its own, with playwright's options, such as `viewport` and `has_touch`.

    The test fails if a script on one of those tabs raises. `page.context.new_page()` is a second tab of the profile.

    A device with a touch screen gets its replies late. A test that forgets to wait for one then fails every time, and
    not only now and then on a busy computer.
    """
    errors = []

    def open_tab(**options):
        context = chromium.new_context(**options)
        stack.callback(context.close)
        context.set_default_timeout(WAIT_MILLISECONDS)
        if options.get("has_touch"):
            context.add_init_script(SLOW_REPLIES)
        context.on("weberror", lambda event: errors.append(event.error))
        return context.new_page()

    with ExitStack() as stack:
        yield open_tab
    assert not errors


@pytest.fixture(scope="package")
def runtime_address():
    """Where npm's copy of Pyodide is, on a loopback host that serves any page, as Pyodide's own does."""
    with commands.hosted(node_package("pyodide"), is_like_cdn=True) as address:
        yield f"{address}/"


@pytest.fixture
def publish(tmp_path):
    """Runs `rpn publish` with these arguments in the test's folder, and returns the page's address.

    The page is on a web host, with the runtime beside it. With `as_file=True` it has a `file:` address instead, and its
    runtime is at `runtime`, for which there is the fixture `runtime_address`.
    """
    site, numbers = tmp_path / "site", count(1)
    site.mkdir()

    def publish_page(*arguments, runtime=None, as_file=False):
        page = site / f"page-{next(numbers)}.html"
        commands.publish(page, runtime or node_package("pyodide"), *arguments, folder=tmp_path)
        return page.as_uri() if as_file else f"{address}/{page.name}"

    with commands.hosted(site) as address:
        yield publish_page
