import os
import signal
import subprocess
import sys
import time
from contextlib import nullcontext

import pytest

from rpn.file_kinds import FileKind
from rpn.files import FileError, read_bytes, replace_file, write_atomically
from rpn.text import visible

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs links, pipes, signals or permission bits")


def test_a_file_may_reach_the_limit_but_not_pass_it(tmp_path):
    (tmp_path / "a").write_bytes(b"abc")
    assert read_bytes(tmp_path / "a", 3) == b"abc"
    with pytest.raises(FileError, match="larger than the limit of 2 bytes"):
        read_bytes(tmp_path / "a", 2)


@posix_only
def test_saving_keeps_links_and_permissions(tmp_path):
    real, link = tmp_path / "real.rpn", tmp_path / "link"
    real.write_text("old")
    real.chmod(0o640)
    link.symlink_to(real)
    write_atomically(link, b"new", FileKind.LISTING)
    assert (link.is_symlink(), real.read_text(), real.stat().st_mode & 0o777) == (True, "new", 0o640)


def test_a_failed_save_leaves_the_old_file_and_no_draft(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "a.rpn").write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(FileError, match=r"a\.rpn: cannot be saved: No space"):
        write_atomically(tmp_path / "a.rpn", b"new", FileKind.LISTING)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a.rpn", "old")]


@pytest.mark.parametrize(("refusals", "expected"), [(3, "new"), (99, "old")])
def test_a_file_that_is_in_use_is_tried_again_for_a_while(tmp_path, monkeypatch, refusals, expected):
    waits, real_replace = [], os.replace

    def replace(draft, target):
        if len(waits) < refusals:
            raise PermissionError(13, "Access is denied")
        real_replace(draft, target)

    (tmp_path / "a.rpn").write_text("old")
    monkeypatch.setattr(os, "replace", replace)
    monkeypatch.setattr(time, "sleep", waits.append)
    with nullcontext() if expected == "new" else pytest.raises(FileError, match="cannot be saved: Access is denied"):
        write_atomically(tmp_path / "a.rpn", b"new", FileKind.LISTING)
    assert [path.read_text() for path in tmp_path.iterdir()] == [expected]
    assert sum(waits) < 2


def test_a_save_removes_the_old_draft_of_a_killed_save_and_nothing_else(tmp_path):
    abandoned, in_use = ".rpn-0123456789ab.tmp", ".rpn-ba9876543210.tmp"
    old_but_wanted = [".rpn-notes.tmp", ".rpn-0123456789ab.rescue"]
    (tmp_path / in_use).touch()
    for name in (abandoned, *old_but_wanted):
        (tmp_path / name).touch()
        os.utime(tmp_path / name, (time.time() - 3600,) * 2)
    replace_file(tmp_path / "cache", b"\0")
    assert {path.name for path in tmp_path.iterdir()} == {"cache", in_use, *old_but_wanted}


def test_control_characters_are_spelled_out():
    assert visible("÷\x1b[2J\u202e\tx\n") == "÷\\x1b[2J\\u202e\tx\n"


@posix_only
def test_saving_keeps_hard_links(tmp_path):
    first, second = tmp_path / "a.rpn", tmp_path / "b.rpn"
    first.write_text("the old and longer text")
    second.hardlink_to(first)
    write_atomically(first, b"new", FileKind.LISTING)
    assert sorted((path.name, path.read_text()) for path in tmp_path.iterdir()) == [("a.rpn", "new"), ("b.rpn", "new")]


@posix_only
def test_a_linked_file_is_restored_when_writing_into_it_fails(tmp_path, monkeypatch):
    calls = []

    def fail_on_the_file_itself(_):
        calls.append(1)
        if len(calls) == 2:
            raise OSError(5, "Input/output error")

    (tmp_path / "a.rpn").write_text("old")
    (tmp_path / "b.rpn").hardlink_to(tmp_path / "a.rpn")
    monkeypatch.setattr(os, "fsync", fail_on_the_file_itself)
    with pytest.raises(FileError, match="Input/output"):
        write_atomically(tmp_path / "a.rpn", b"newer", FileKind.LISTING)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old", "old"]


@pytest.mark.skipif(os.name != "posix" or os.getuid() != 0, reason="only root can give a file away")
def test_saving_keeps_the_owner(tmp_path):
    path = tmp_path / "a.rpn"
    path.write_text("old")
    os.chown(path, 1234, 5678)
    write_atomically(path, b"new", FileKind.LISTING)
    assert (path.stat().st_uid, path.stat().st_gid, path.read_text()) == (1234, 5678, "new")


@posix_only
def test_a_save_is_finished_before_sigterm_ends_the_process(tmp_path):
    script = """
import os, pathlib, signal, sys
from rpn.file_kinds import FileKind
from rpn.files import write_atomically
os.fsync = lambda _: signal.raise_signal(signal.SIGTERM)
write_atomically(pathlib.Path(sys.argv[1]), b"new", FileKind.LISTING)
"""
    assert subprocess.run([sys.executable, "-c", script, tmp_path / "a.rpn"]).returncode == -signal.SIGTERM
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a.rpn", "new")]


EXISTING = [
    ("a.rpn", b"01 STO 1\n", FileKind.LISTING),
    ("a.txt", b"title: A\nmodel: HP-25\n", FileKind.LISTING),
    ("a.txt", "model: HP-25\n÷".encode("utf-16"), FileKind.LISTING),
    ("a.lesson", b"title: A\n", FileKind.LESSON),
    ("a.txt", b"model: HP-25\npage: One\n", FileKind.LESSON),
    ("a.rpn", b"# mine\nHP-67 data card, version 1\n", FileKind.DATA_CARD),
    ("a.card", "HP-67 data card, version 1\n".encode("utf-16"), FileKind.DATA_CARD),
    ("a.png", b"\x89PNG\r\n\x1a\n\0\0", FileKind.FIGURE),
    ("a.pdf", b"%PDF-1.4\n", FileKind.FIGURE),
    ("a.svg", b'<?xml version="1.0"?>\n<!DOCTYPE svg PUBLIC "a"\n "b">\n<svg>', FileKind.FIGURE),
    ("a.svg", b"<html><svg></svg></html>", None),
    ("a.png", b"year,age,catch\n1970,1,5\n", None),
    ("a.csv", b"year,age,catch\n1970,1,5\n", None),
    ("a.rpn", b"PK\x03\x04", None),
    ("a.rpn", b"00," * 14 + b"\n", None),
    ("a.rpn", b"HP25\nPROGRAM\nEND\n", None),
    ("a.rpn", b"<CardDataset>", None),
    ("a.rpn", b"\x1b0\x020X", None),
]


@pytest.mark.parametrize(("name", "old", "replaceable_by"), EXISTING)
def test_a_file_is_replaced_only_by_its_own_kind(tmp_path, name, old, replaceable_by):
    path = tmp_path / name
    path.write_bytes(old)
    for kind in {FileKind.LISTING, FileKind.LESSON, FileKind.DATA_CARD, FileKind.FIGURE} - {replaceable_by}:
        with pytest.raises(FileError, match=f"{name}: cannot be saved: .*{kind.value}; choose another name"):
            write_atomically(path, b"new", kind)
    assert path.read_bytes() == old
    if replaceable_by:
        write_atomically(path, b"new", replaceable_by)
        assert path.read_bytes() == b"new"


def test_an_empty_file_may_become_anything(tmp_path):
    (tmp_path / "a.rpn").touch()
    write_atomically(tmp_path / "a.rpn", b"new", FileKind.FIGURE)
    assert (tmp_path / "a.rpn").read_bytes() == b"new"


def test_a_file_that_was_read_as_a_listing_may_be_rewritten_unless_it_is_an_emulators(tmp_path):
    (tmp_path / "pasted.txt").write_text("STO 1")
    write_atomically(tmp_path / "pasted.txt", b"new", FileKind.LISTING, was_read=True)
    assert (tmp_path / "pasted.txt").read_text() == "new"
    (tmp_path / "a.hp25").write_text("HP25\nPROGRAM\nEND\n")
    with pytest.raises(FileError, match="a Panamatik export, not a listing"):
        write_atomically(tmp_path / "a.hp25", b"new", FileKind.LISTING, was_read=True)


@posix_only
def test_a_pipe_is_not_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(FileError, match="a pipe or a device"):
        write_atomically(tmp_path / "pipe", b"new", FileKind.DATA_CARD)
    assert (tmp_path / "pipe").is_fifo()
