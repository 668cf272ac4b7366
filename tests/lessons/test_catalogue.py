"""The docs' table of programs stays complete."""

import re
from pathlib import Path

from rpn.files import bundled_folder

PAGE = Path(__file__).parents[2] / "docs" / "programs.md"


def test_every_bundled_program_is_listed_once_and_has_a_name_of_its_own():
    first_cells = re.findall(r"^\| (`.*?) \|", PAGE.read_text(encoding="utf-8"), re.MULTILINE)
    listed = re.findall("`(.*?)`", " ".join(first_cells))
    assert sorted(listed) == sorted(path.stem for path in bundled_folder().rglob("*.rpn"))
    assert len(set(listed)) == len(listed)
