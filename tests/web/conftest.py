from contextlib import ExitStack

import pytest

from tests.web.commands import served


@pytest.fixture
def serve(tmp_path):
    """Starts `rpn serve` with these arguments, in the test's folder, until the test ends. Returns a `Served`."""
    with ExitStack() as stack:
        yield lambda *arguments: stack.enter_context(served(*arguments, folder=tmp_path))
