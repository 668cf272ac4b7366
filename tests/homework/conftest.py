import pytest

from tests.homework.helpers import write_lesson


@pytest.fixture
def key(tmp_path):
    return write_lesson(tmp_path)
