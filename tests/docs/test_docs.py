"""The docs' examples, run and compared.

Each page runs in one empty folder. A ```console block holds `$ rpn …`, `$ pytest …` or `$ cat …` lines, each with its
output, where a line `...` stands for any lines. A ```pycon block is a doctest. A block marked title="name" is saved
under that name, and one marked append="name" is added to the end of that file.
"""

import doctest
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from tests.docs import instruction_reference

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r'^```(\w*)(?: (title|append)="([^"]+)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)


def blocks(page):
    return BLOCK.findall(page.read_text(encoding="utf-8"))


def has_examples(page):
    return any(kind in ("console", "pycon") for kind, *_ in blocks(page))


def run(command):
    program, *arguments = shlex.split(command, comments=True)
    if program == "cat":
        return Path(*arguments).read_text(encoding="utf-8")
    assert program in ("rpn", "pytest")
    environment = {**os.environ, "COLUMNS": "80", "NO_COLOR": "1", "PYTHONUTF8": "1", "PYTEST_ADDOPTS": ""}
    result = subprocess.run(
        [sys.executable, "-m", program, *arguments], capture_output=True, encoding="utf-8", env=environment
    )
    return result.stdout + result.stderr


def trimmed(text):
    return "".join(f"{line.rstrip()}\n" for line in text.rstrip().splitlines())


def matches(expected, actual):
    lines = trimmed(expected).splitlines()
    pattern = "".join(r"(?:.*\n)*" if line.strip() == "..." else re.escape(f"{line}\n") for line in lines)
    return re.fullmatch(pattern, trimmed(actual)) is not None


@pytest.mark.parametrize("page", filter(has_examples, PAGES), ids=lambda page: page.name)
def test_examples_give_the_output_shown(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for kind, action, name, text in blocks(page):
        if name:
            with Path(name).open("a" if action == "append" else "w", encoding="utf-8") as file:
                file.write(text)
        elif kind == "console":
            for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE):
                actual = run(command)
                assert matches(expected, actual), f"$ {command}\n{actual}"
        elif kind == "pycon":
            examples = doctest.DocTestParser().get_doctest(text, names, page.name, None, 0)
            assert not doctest.DocTestRunner(verbose=False).run(examples, clear_globs=False).failed
            names = examples.globs


def test_only_a_line_of_dots_skips_output():
    assert matches("a\n...\nd", "a\nb\nc\nd\n")
    assert not matches("a\nd", "a\nb\nd\n")
    assert not matches("a...", "ab\n")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    prose = re.sub(r"`[^`\n]*`", "", BLOCK.sub("", page.read_text(encoding="utf-8")))
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []


def test_the_instruction_reference_is_current():
    assert instruction_reference.PAGE.read_text(encoding="utf-8") == instruction_reference.page()
