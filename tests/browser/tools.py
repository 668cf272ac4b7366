"""Finding Chromium and npm's packages. A test that needs one which is missing is skipped."""

import os
import shutil
from contextlib import contextmanager
from pathlib import Path

import pytest


def node_package(name):
    """The folder of one of the packages in .ci/package.json."""
    folder = Path(os.environ.get("RPN_NODE_MODULES") or Path(__file__).parents[2] / ".ci/node_modules", name)
    if not folder.is_dir():
        pytest.skip(f"needs {name}: run `npm install --no-package-lock` in .ci/, or set RPN_NODE_MODULES")
    return folder.resolve()


@contextmanager
def launched_chromium():
    sync_api = pytest.importorskip("playwright.sync_api")
    program = shutil.which("chromium")
    if not program:
        pytest.skip("needs `chromium` on the PATH")
    with sync_api.sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program)
        try:
            yield browser
        finally:
            browser.close()
