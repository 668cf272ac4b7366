import pytest


@pytest.fixture(autouse=True)
def _plain_surroundings(monkeypatch, tmp_path):
    """An empty folder, colour, and no waiting between a guide's keys."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("NO_COLOR", raising=False)
    monkeypatch.setattr("tui.guide.KEY_SECONDS", 0)
    monkeypatch.setattr("tui.screen.WATCH_SECONDS", 0.05)
