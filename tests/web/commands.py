"""`rpn serve` and `rpn publish`, run as a teacher runs them, and a plain web host. All use the loopback address."""

import subprocess
import sys
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple
from urllib.parse import urlsplit


class Served(NamedTuple):
    process: subprocess.Popen
    address: str  # the first line that it printed

    @property
    def port(self):
        return urlsplit(self.address).port

    @property
    def key(self):
        return self.address.rpartition("/")[2]


@contextmanager
def served(*arguments, folder=None):
    """`rpn serve` on a free port, unless the arguments have a `--port`."""
    command = [sys.executable, "-m", "rpn", "serve", "--port", "0", *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True, cwd=folder) as server:
        try:
            address = server.stdout.readline().strip()
            assert address, f"rpn serve ended with status {server.wait()}"
            yield Served(server, address)
        finally:
            server.terminate()


def publish(page, runtime, *arguments, folder=None):
    """Write a page. It always has a runtime of the test's own, so that opening it asks nothing of the internet."""
    command = [sys.executable, "-m", "rpn", "publish", "-o", page, "--runtime", runtime, *arguments]
    result = subprocess.run(list(map(str, command)), capture_output=True, text=True, cwd=folder)
    assert result.returncode == 0, result.stderr


class _Files(SimpleHTTPRequestHandler):
    def end_headers(self):
        if self.server.is_like_cdn:
            self.send_header("Access-Control-Allow-Origin", "*")
        super().end_headers()

    def guess_type(self, path):
        types = {"mjs": "text/javascript", "wasm": "application/wasm"} if self.server.is_like_cdn else {}
        return {**types, "html": "text/html"}.get(path.rpartition(".")[2], "application/octet-stream")

    def log_message(self, *_):
        pass


@contextmanager
def hosted(folder, *, is_like_cdn=False):
    """The address of a web host for a folder's files.

    It is an old one, which knows nothing of modules or WebAssembly. One that is like a CDN does, and also lets other
    sites' pages fetch its files.
    """
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_Files, directory=folder)) as host:
        host.is_like_cdn = is_like_cdn
        threading.Thread(target=host.serve_forever, args=[0.02], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{host.server_port}"
        finally:
            host.shutdown()
