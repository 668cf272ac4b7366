"""Recognising the files that hold tests of ours, and the hooks through which pytest finds them.

Every pytest run in the environment loads these hooks, even in a project that has an `rpn.py` of its own. So
`pytest_entry.py` loads this file by its path, and it must import nothing from `rpn` until it meets a file of ours.
`rpn test` uses this file too, where pytest may not be installed, so pytest is also imported late.
"""

from __future__ import annotations

import re
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pytest

_LISTING, _LESSON = ".rpn", ".lesson"
_MOST_SEARCHED = 4_000_000  # bytes: more than a listing or a lesson may have

# The signs of a test of ours, loose enough to find one that is mistyped.
_TITLES = {
    _LISTING: re.compile(r"\s*test(?:[\s:]|$)", re.IGNORECASE),
    _LESSON: re.compile(r"(page|question)\s*:", re.IGNORECASE),
}
_ARROW = re.compile(r"(?!\s*(?:#|;|//)).*=>")
_HEADER = re.compile(r"\s*(?:listing\s*:|(?:model\s*:\s*)?HP[- ]?[0-9]{2}|model\s*:\s*[0-9]{2})", re.IGNORECASE)


def has_our_name(path: Path) -> bool:
    """Whether it is named as a listing or a lesson. Editors and macOS leave hidden companions, such as `._area.rpn`."""
    return path.suffix.lower() in (_LISTING, _LESSON) and not path.name.startswith(".")


def holds_test(path: Path) -> bool:
    """Whether a `.rpn` or `.lesson` file seems to hold a test of ours, even if it cannot be read as a listing.

    Other programs use these suffixes too. A file is taken for ours if it has two of three signs: a line that names the
    calculator, a title with an indented line below it, and a `=>`.
    """
    try:
        with path.open("rb") as file:
            data = file.read(_MOST_SEARCHED)
    except OSError:
        return True  # so that it fails, rather than being passed over
    # The signs are ASCII. Without its NULs and other bytes, text in any encoding shows them.
    text = re.sub(rb"^[\x80-\xff]+", b"", data.replace(b"\0", b""))
    lines = re.sub(rb"[\x80-\xff]", b" ", text).decode("ascii").splitlines()
    title = _TITLES[path.suffix.lower()]
    title_index = next((index for index, line in enumerate(lines) if title.match(line)), len(lines))
    has_block = any(line[:1].isspace() and line.strip() for line in lines[title_index + 1 :])
    signs = [has_block, any(map(_ARROW.match, lines)), any(map(_HEADER.match, lines))]
    return signs.count(True) >= 2


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("rpn", "tests inside calculator listings")
    group.addoption("--rpn-model", metavar="MODEL", help="run listings' tests on this calculator")
    group.addoption("--rpn-max-steps", type=int, metavar="N", help="give up on a program after this many steps")
    group.addoption("--rpn-strict", action="store_true", help="fail on any warning about a listing or its tests")


def pytest_configure(config: pytest.Config) -> None:
    import pytest

    max_steps = config.getoption("rpn_max_steps")
    if max_steps is not None and max_steps < 1:
        raise pytest.UsageError("--rpn-max-steps must be at least 1")


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
    if not (has_our_name(file_path) and holds_test(file_path)):
        return None
    if namesake := _other_module_named_rpn([file_path.parent, parent.config.rootpath]):
        message = f"{file_path.name} cannot be tested in the same run as {namesake}, which is also named rpn."
        return _failing_file(file_path, parent, f"{message} Use `rpn test` for it, and give pytest `-p no:rpn`.")
    collector: pytest.Collector = import_module("rpn.pytest_plugin").ListingFile.from_parent(parent, path=file_path)
    return collector


def _other_module_named_rpn(folders: list[Path]) -> Path | None:
    """The user's own module named `rpn`, if Python would import it now or when pytest reaches one of these folders."""
    spec = find_spec("rpn")
    if spec and spec.origin and not Path(spec.origin).with_name("pytest_plugin.py").exists():
        return Path(spec.origin)
    return next((folder / "rpn.py" for folder in folders if (folder / "rpn.py").exists()), None)


def _failing_file(path: Path, parent: pytest.Collector, message: str) -> pytest.Collector:
    """A file with one test, which fails with this message. An error in collection would stop the whole run."""
    import pytest

    def fail() -> None:
        pytest.fail(message, pytrace=False)

    class FailingFile(pytest.File):
        def collect(self) -> list[pytest.Item]:
            return [pytest.Function.from_parent(self, name="listing", callobj=fail)]

    return FailingFile.from_parent(parent, path=path)
