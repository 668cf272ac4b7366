import subprocess
import sys
from contextlib import ExitStack, contextmanager

import pytest


@contextmanager
def served(*arguments, folder=None):
    """`rpn serve` on a free port of the loopback address: its process, and the address that it prints."""
    command = [sys.executable, "-m", "rpn", "serve", "--port", "0", *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True, cwd=folder) as server:
        try:
            yield server, server.stdout.readline().strip()
        finally:
            server.terminate()


@pytest.fixture
def serve(tmp_path):
    with ExitStack() as stack:
        yield lambda *arguments: stack.enter_context(served(*arguments, folder=tmp_path))
