from pathlib import Path

import pytest

from rpn.workspace.disk_storage import DiskStorage
from tests.workspace.driving import SQUARE


@pytest.fixture(autouse=True)
def _empty_folder(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def square():
    path = Path("square.rpn")
    path.write_text(SQUARE, encoding="utf-8")
    return path


@pytest.fixture
def state_folder(tmp_path):
    return tmp_path / "state"


@pytest.fixture
def disk(state_folder):
    """The user's own files, with a folder for what outlasts the workspace."""
    return DiskStorage(state_folder)
