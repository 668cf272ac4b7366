import gc

import pytest


@pytest.fixture(autouse=True, scope="package")
def _seldom_collect_garbage():
    """Each app makes many objects, and looking through them all was a third of these tests' time."""
    thresholds = gc.get_threshold()
    gc.set_threshold(200_000)
    yield
    gc.set_threshold(*thresholds)


@pytest.fixture(autouse=True)
def _plain_surroundings(monkeypatch, tmp_path):
    """An empty folder, colour, and no waiting between a guide's keys."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("NO_COLOR", raising=False)
    monkeypatch.setattr("tui.guide.KEY_SECONDS", 0)
    monkeypatch.setattr("tui.calculator.key.LIT_SECONDS", 0.001)
    monkeypatch.setattr("tui.screen.WATCH_SECONDS", 0.05)
