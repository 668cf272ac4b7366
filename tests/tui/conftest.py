import gc

import pytest


@pytest.fixture(autouse=True)
def _collect_garbage_once():
    """Each app makes many objects, and looking through them again and again was a third of these tests' time."""
    gc.disable()
    yield
    gc.collect(0)
    gc.enable()


@pytest.fixture(autouse=True)
def _plain_surroundings(monkeypatch, tmp_path):
    """An empty folder, colour, and no waiting between a guide's keys."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("NO_COLOR", raising=False)
    monkeypatch.setattr("tui.example_guide.KEY_SECONDS", 0)
    monkeypatch.setattr("tui.guide.KEY_SECONDS", 0)
    monkeypatch.setattr("tui.calculator.key.LIT_SECONDS", 0.001)
    monkeypatch.setattr("tui.screen.WATCH_SECONDS", 0.05)
