import gc

import pytest


@pytest.fixture(autouse=True)
def _collect_garbage_once():
    """Each app makes many objects, and looking through them again and again would take a third of the time."""
    gc.disable()
    yield
    gc.collect(0)
    gc.enable()


@pytest.fixture(autouse=True)
def _plain_surroundings(monkeypatch, tmp_path):
    """An empty folder, and colour."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("NO_COLOR", raising=False)
