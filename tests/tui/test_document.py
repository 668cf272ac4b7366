import os

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rpn.listing import Listing
from rpn.machine import MODEL_NAMES, find_model
from rpn.reading import read_listing
from tui.document import Document
from tui.storage import DiskStorage


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "one.rpn"
    path.write_text("model: HP-25\n01 sin\n", encoding="utf-8")
    return path


def test_a_file_replaced_by_one_of_the_same_size_and_time_has_changed(path):
    document, before, other = Document(read_listing(path), DiskStorage()), path.stat(), path.with_name("other")
    other.write_text("model: HP-25\n01 cos\n", encoding="utf-8")
    os.utime(other, ns=(before.st_atime_ns, before.st_mtime_ns))
    other.replace(path)
    assert not document.holds(path)
    assert [document.newly_changed(), document.newly_changed()] == [True, False]


def test_a_file_that_goes_and_comes_back_the_same_has_not_changed(path):
    document, content = Document(read_listing(path), DiskStorage()), path.read_bytes()
    path.unlink()
    assert not document.newly_changed()
    path.write_bytes(content)
    os.utime(path, (0, 0))
    assert not document.newly_changed()
    assert document.holds(path)


@pytest.mark.parametrize("name", MODEL_NAMES)
@settings(max_examples=25)
@given(data=st.data())
def test_whatever_is_keyed_in_is_saved_step_for_step(tmp_path_factory, name, data):
    model = find_model(name)
    steps = data.draw(st.lists(st.sampled_from(list(model.instructions.values())), max_size=30))
    program = (*steps, *model.empty_program[len(steps) :])
    saved = Document(Listing(model), DiskStorage()).save(tmp_path_factory.getbasetemp() / "keyed.rpn", program)
    assert not saved.differs(program)
