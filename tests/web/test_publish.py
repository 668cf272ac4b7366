"""What `rpn publish` writes. The tests in tests/browser/ open it."""

import io
import json
import re
import subprocess
import sys
from base64 import b64decode, b64encode
from pathlib import Path
from zipfile import ZipFile

import pytest

from rpn import read_listing
from rpn.lessons import bundled_lessons, read_lesson
from rpn.machine import MODEL_NAMES
from rpn.reading import bundled_listings
from rpn.web.handouts import read_offering
from rpn.web.publishing import runtime
from rpn.web.publishing.texts import as_text, from_text
from tests.cli.test_keys_and_run import rpn

HOMEWORK = """format: 2
title: Squares
listing: square.rpn
page: Welcome
This program squares a number.
question: A large square
What is the square of 417?
hint: Run the program.
answer:
    417 R/S => 173889.00
"""
SQUARE = "title: Square\nmodel: HP-25\nx^2\nR/S\ntest the answer\n    417 R/S => 173889.00\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("squares.lesson").write_text(HOMEWORK)
    Path("square.rpn").write_text(SQUARE)
    return tmp_path


class Page:
    def __init__(self, *arguments):
        self.result = rpn("publish", "-o", "page.html", *map(str, arguments))
        assert self.result.exit_code == 0, self.result.stderr
        self.html = Path("page.html").read_text(encoding="utf-8")
        self.setup = json.loads(re.search(r'id="setup">(.*?)</script>', self.html, re.DOTALL)[1])
        self.connection = self.setup["connection"]
        self.archive = ZipFile(io.BytesIO(b64decode(self.connection["archive"])))

    def holds(self, text):
        packed = (self.archive.read(name).decode() for name in self.archive.namelist())
        return any(text in each for each in (self.html.replace(self.connection["archive"], ""), *packed))

    def after(self, *commands):
        """What the page hears after these commands, from a Python that has only the page's own archive."""
        self.archive.extractall("unpacked")
        script = Path(__file__).with_name("from_archive.py")
        command = [sys.executable, "-I", "-S", script, "unpacked", self.connection["offering"]]
        result = subprocess.run(command, input=json.dumps(commands), capture_output=True, text=True)
        assert (result.returncode, result.stderr) == (0, "")
        return json.loads(result.stdout)


def test_the_page_is_small_and_packs_only_pure_python_that_it_needs_with_the_licences():
    page = Page()
    assert Path("page.html").stat().st_size < 1_500_000
    assert (page.result.stdout, page.connection["runtime"]) == ("", runtime.DEFAULT_ADDRESS)
    names = page.archive.namelist()
    assert {Path(name).suffix for name in names} == {".py", ".lark", ".txt", ".rpn", ".lesson", ".csv", ""}
    assert not [name for name in names if name.startswith(("rpn/cli", "tui", "rpn/web/serving"))]
    assert not page.holds("import numpy")
    licensed = {name.split("/")[1] for name in names if name.startswith("licences/")}
    assert licensed == {"mesnil-rpn", "lark", "defusedxml", "striprtf", "charset-normalizer"}


def test_the_packed_python_needs_nothing_else_to_open_a_card_and_to_change_model():
    assert rpn("export", "triangle-hp67", "-o", "card.hpp").exit_code == 0
    sides = [
        each for path in sorted(Path().glob("card*")) for each in (path.name, b64encode(path.read_bytes()).decode())
    ]
    heard = Page("square.rpn").after(["change_model"], ["answer", "HP-29C"], ["upload", *sides], ["open_listing"])
    steps = [row for row in heard["view"]["program"] if not row["is_empty"]]
    assert len(steps) == len(read_listing("triangle-hp67").steps)
    assert [item["name"] for item in heard["question"]["items"]][:2] == ["square.rpn", "mesnil"]


def test_the_packed_python_opens_each_bundled_listing_and_lesson():
    commands = []
    for command, names in (("open_listing", bundled_listings()), ("open_lesson", bundled_lessons())):
        for name in names:
            commands += [[command], ["answer", f"bundled:{name}"]]
    heard = Page().after(*commands)
    assert (heard["question"], heard["view"]["status"]["title"]) == (None, read_lesson(name).title)


@pytest.mark.parametrize("model", [None, *MODEL_NAMES])
def test_handouts_are_the_same_after_their_way_through_text(model):
    Path("pasted.txt").write_text("01  15 02   g x^2\n02  74   R/S\n")
    names = [
        "square.rpn",
        "squares.lesson",
        *([] if model else ["pasted.txt", *bundled_lessons(), *bundled_listings()]),
    ]
    for offering in (read_offering(names, model, print), read_offering([], model, print)):
        again = from_text(as_text(offering))
        assert again == offering
        assert [each.name for each in again.handouts] == [each.name for each in offering.handouts]


def test_users_text_stays_text_and_their_folders_are_not_named(folder):
    Path("odd.rpn").write_text("title: </script><!-- <b>$head\nmodel: HP-25\nx^2\n")
    page = Page(folder / "odd.rpn", folder / "squares.lesson")
    assert page.setup["view"]["status"]["title"] == "</script><!-- <b>$head"
    assert ("<b>$head" in page.html, page.holds(folder.name)) == (False, False)


def test_homework_has_no_answers_and_is_not_marked():
    assert Page("squares.lesson").holds("173889")
    page = Page("squares.lesson", "--homework")
    assert (page.holds("What is the square of 417?"), page.holds("173889")) == (True, False)
    assert page.after(["page", "2"])["view"]["lesson"]["is_homework"]


def test_the_bundled_homework_is_in_a_page_only_if_it_is_named():
    title = read_lesson("cod").title
    assert not Page("stack").holds(title)
    page = Page("cod", "--homework")
    assert page.holds(title)
    assert "answer:" not in page.connection["offering"]
    assert not [name for name in page.archive.namelist() if "cod" in Path(name).stem.split("-")]


def test_a_bundled_lesson_that_is_set_as_homework_is_packed_only_without_its_answers():
    page = Page("stack", "--homework")
    packed = [Path(name).name for name in page.archive.namelist() if name.endswith(".lesson")]
    assert packed == [path.name for name, path in bundled_lessons().items() if name != "stack"]
    assert "answer:" not in page.connection["offering"]
    assert len(page.after(["open_lesson"])["question"]["items"]) == len(bundled_lessons())


def test_the_teacher_is_warned_of_homework_whose_answers_are_in_a_bundled_lesson():
    text = bundled_lessons()["stack"].read_text(encoding="utf-8")
    Path("copy.lesson").write_text(text.replace("title: ", "title: My own ", 1), encoding="utf-8")
    warnings = []
    read_offering(["copy.lesson"], None, warnings.append, homework=True)
    assert "copy.lesson: warning: students can open the lesson stack, which has some of these answers" in warnings


def test_the_teacher_is_told_how_near_each_answer_must_be_but_not_the_answer():
    question = "question: {}\nWhat?\nhint: So.\nanswer:\n    {}\n"
    answers = {"Rounded": "FIX 4 2 ln => 0.6931", "Loose": "3 ln => X = 1.1 ± 1%", "Whole": "77 ENTER => X = 77"}
    text = "title: T\nformat: 2\nmodel: HP-25\n" + "".join(question.format(*each) for each in answers.items())
    Path("near.lesson").write_text(text, encoding="utf-8")
    notes = []
    read_offering(["near.lesson"], None, notes.append, homework=True)
    assert notes[0].endswith("marked right: 'Rounded' ± 0.00005; 'Loose' ± 1%; 'Whole' exact")


@pytest.mark.parametrize(("answer", "is_wrong"), [("5.00", False), ("6.00", True)])
def test_the_teacher_is_warned_of_homework_whose_worked_answer_is_wrong(answer, is_wrong):
    text = f"title: T\nformat: 2\nmodel: HP-25\nquestion: Sum\nAdd.\nhint: So.\nanswer:\n    2 ENTER 3 + => {answer}\n"
    Path("sum.lesson").write_text(text, encoding="utf-8")
    warnings = []
    read_offering(["sum.lesson"], None, warnings.append, homework=True)
    assert any("fails its own test" in each for each in warnings) == is_wrong


def test_files_of_one_name_in_two_folders_are_both_offered():
    Path("other").mkdir()
    Path("other/square.rpn").write_text("model: HP-25\nsqrt\n")
    offering = read_offering(["square.rpn", "other/square.rpn", "square.rpn"], None, print)
    assert [each.name for each in offering.handouts] == ["square.rpn", "square-2.rpn"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["square.rpn", "--homework"], "needs a lesson with questions"),
        (["missing.rpn"], "no such file"),
        (["broken.txt"], "which calculator?"),
        (["stack", "endless.lesson"], "endless.lesson: the program was still running"),
        (["--model", "HP-1", "stack"], "HP-1"),
        (["--runtime", "missing"], "this is neither"),
        (["--runtime", "."], "lacks pyodide.mjs"),
        (["--runtime", "file:///pyodide"], "starts with https://"),
        (["-o", "square.rpn"], "ends in .html"),
        (["-o", "mine.html"], "is not known to be a published page"),
        (["-o", "missing/page.html"], "there is no such folder"),
    ],
)
def test_a_mistake_is_explained_and_nothing_is_written(arguments, cause, folder):
    Path("mine.html").write_text("<!doctype html>\n<p>My own page")
    Path("broken.txt").write_text("title: Broken\npage: One\n    2 ENTER\n")
    Path("endless.lesson").write_text("title: Endless\nmodel: HP-25\npage: One\n    [PRGM] GTO 01 [RUN] R/S\n")
    before = {path: path.read_bytes() for path in folder.iterdir()}
    result = rpn("publish", "-o", "page.html", *arguments)
    assert (result.exit_code, cause in result.stderr) == (2, True), result.stderr
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


def test_a_runtime_folder_is_copied_beside_the_page_and_an_earlier_page_is_replaced():
    Path("package").mkdir()
    for name in (*runtime.FILES, "README.md"):
        Path("package", name).write_text(name)
    first = Page("--runtime", "package")
    assert {path.name: path.read_text() for path in Path("pyodide").iterdir()} == {each: each for each in runtime.FILES}
    assert (first.connection["runtime"], "https://cdn" in first.html) == ("pyodide/", False)
    assert Page("square.rpn", "--runtime", "pyodide").setup["view"]["status"]["title"] == "Square"


@pytest.mark.parametrize("ending", ["", "/", "/pyodide.mjs"])
def test_a_runtimes_address_is_that_of_its_folder(ending):
    assert runtime.find_runtime(f"https://school.invalid/py{ending}") == ("https://school.invalid/py/", None)


def test_the_default_runtime_is_the_version_that_the_tests_install():
    packages = json.loads((Path(__file__).parents[2] / ".ci/package.json").read_text())
    assert f"/v{packages['devDependencies']['pyodide']}/" in runtime.DEFAULT_ADDRESS
