import os

import pytest

from rpn.files import FileError, marked_encoding, read_bytes, write_atomically
from rpn.text import visible


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
def test_utf_16_is_recognised_with_or_without_its_mark(encoding, mark):
    assert marked_encoding(f"{mark}01 STO 0\n02 ÷\n".encode(encoding)) == encoding


def test_plain_text_shows_no_encoding():
    assert marked_encoding("01 ÷\n".encode()) is None


def test_a_file_may_reach_the_limit_but_not_pass_it(tmp_path):
    (tmp_path / "a").write_bytes(b"abc")
    assert read_bytes(tmp_path / "a", 3) == b"abc"
    with pytest.raises(FileError, match="larger than the limit of 2 bytes"):
        read_bytes(tmp_path / "a", 2)


@pytest.mark.skipif(os.name != "posix", reason="needs links and permission bits")
def test_saving_keeps_links_and_permissions(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.write_text("old")
    real.chmod(0o640)
    link.symlink_to(real)
    write_atomically(link, b"new")
    assert (link.is_symlink(), real.read_text(), real.stat().st_mode & 0o777) == (True, "new", 0o640)


def test_a_failed_save_leaves_the_old_file_and_no_draft(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "a").write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(FileError, match="a: cannot be saved: No space"):
        write_atomically(tmp_path / "a", b"new")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a", "old")]


def test_control_characters_are_spelled_out():
    assert visible("÷\x1b[2J\u202e\tx\n") == "÷\\x1b[2J\\u202e\tx\n"
