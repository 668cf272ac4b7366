"""The plugin as another project meets it: pytest run in a folder of listings."""

import subprocess
import sys
from xml.etree import ElementTree

import pytest

AREA = """\
model: HP-25
x^2
pi
*
test two
    2 R/S => 12.57
test three
    3 R/S => 28.28
test two
    2 CHS R/S => 12.57
"""


@pytest.fixture
def run(tmp_path):
    (tmp_path / "area.rpn").write_text(AREA)

    def run(*arguments, plugin="rpn"):
        # Only this plugin, found by its entry point, since the others take seconds to load.
        options = ["-q", "--disable-plugin-autoload", "-p", plugin, "-p", "no:cacheprovider"]
        command = [sys.executable, "-m", "pytest", *options, *arguments]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8", errors="replace")
        return done.stdout + done.stderr

    return run


def test_each_block_is_an_item_and_a_bad_listing_fails_alone(run, tmp_path):
    (tmp_path / "bad.rpn").write_text("model: HP-25\nSQRTT\ntest\n  4 R/S => 2.00")
    (tmp_path / "._area.rpn").write_bytes(b"\0")
    output = run("--junitxml=report.xml")
    cases = ElementTree.parse(tmp_path / "report.xml").iter("testcase")
    outcomes = {case.get("name"): case.find("failure") is None for case in cases}
    assert outcomes == {"two": True, "three": False, "two (line 9)": True, "listing": False}
    assert "area.rpn:8: test three: expected 28.28, got 28.27" in output
    assert "bad.rpn:2:1: the HP-25 has no key 'SQRTT'" in output
    assert ".py" not in output


def test_selection_and_workers(run):
    assert "2 passed in" in run("-p", "xdist", "-n", "2", "-k", "two")


def test_the_model_and_the_budget_can_be_set(run):
    output = run("-x", "--rpn-model", "HP-67", "--rpn-max-steps", "2")
    assert "1 failed in" in output
    assert "still running after 2 steps" in output
    assert "003" in output


def test_a_budget_of_no_steps_is_refused(run):
    assert "--rpn-max-steps must be at least 1" in run("--rpn-max-steps", "0")


@pytest.fixture
def own_rpn(tmp_path):
    """A student's own calculator, with a test, and an input file that has our suffix."""
    (tmp_path / "rpn.py").write_text("def evaluate(text):\n    return 5\n")
    (tmp_path / "test_own.py").write_text("import rpn\ndef test_sum():\n    assert rpn.evaluate('2 3 +') == 5\n")
    (tmp_path / "sum.rpn").write_text("2 3 +\n")


@pytest.mark.usefixtures("own_rpn")
@pytest.mark.parametrize("safe_path", ["", "1"], ids=["python -m pytest", "pytest"])
def test_a_users_own_module_named_rpn_can_be_tested(run, tmp_path, monkeypatch, safe_path):
    monkeypatch.setenv("PYTHONSAFEPATH", safe_path)
    beside_a_listing = run()
    assert "1 failed, 1 passed" in beside_a_listing
    assert "area.rpn cannot be tested in the same run as" in beside_a_listing
    (tmp_path / "area.rpn").unlink()
    assert run().splitlines()[-1].startswith("1 passed in")


def test_the_plugin_can_also_be_named_by_its_module(run):
    assert "2 passed" in run("-k", "two", plugin="rpn.pytest_plugin")
