import pytest
from click.testing import CliRunner

from rpn.cli import main, port
from tests.cli.test_keys_and_run import rpn


@pytest.mark.parametrize("target", ["HP-29C", "HP-67"])
def test_the_port_of_table_1_rebuilds_a_cohort(tmp_path, target):
    result = rpn("port", "mesnil", "--to", target)
    (tmp_path / "a.rpn").write_text(result.stdout, encoding="utf-8")
    assert f"warning: on the {target}, test the whiting cohort gives" in result.stderr
    assert rpn("check", tmp_path / "a.rpn").exit_code == 0
    assert rpn("cohort", "whiting", "--program", tmp_path / "a.rpn").exit_code == 0


def test_a_file_that_names_no_model_is_taken_for_an_hp25s(tmp_path):
    (tmp_path / "a.txt").write_text("x^2")
    assert "002     32 54  g x²\n" in rpn("port", tmp_path / "a.txt", "--to", "67").stdout


@pytest.mark.parametrize(("source", "target"), [("mesnil-hp67", "HP-29C"), ("mesnil", "HP-25"), ("mesnil", "HP-41")])
def test_other_directions_are_refused(source, target):
    result = rpn("port", source, "--to", target)
    assert (result.exit_code, result.stdout) == (2, "")
    assert target in result.stderr


@pytest.mark.parametrize(
    ("is_at_terminal", "answer", "status"), [(True, "\n", 2), (True, "y\n", 0), (False, "", 0)], ids=str
)
def test_a_person_is_asked_before_their_own_listing_is_replaced(tmp_path, monkeypatch, is_at_terminal, answer, status):
    monkeypatch.setattr(port, "are_terminals", lambda *_: is_at_terminal)
    mine = tmp_path / "mine.rpn"
    mine.write_text("model: HP-25\nsto 0  # mine\n")
    result = CliRunner().invoke(main, ["port", "gcd-hp25", "--to", "67", "-o", str(mine)], input=answer)
    assert (result.exit_code, "# mine" in mine.read_text(encoding="utf-8")) == (status, status == 2)


def test_an_earlier_port_is_replaced_without_a_question(tmp_path, monkeypatch):
    monkeypatch.setattr(port, "are_terminals", lambda *_: True)
    for model in ("HP-67", "HP-29C"):
        assert rpn("port", "gcd-hp25", "--to", model, "-o", tmp_path / "a.rpn").exit_code == 0
        assert f"model: {model}" in (tmp_path / "a.rpn").read_text(encoding="utf-8")
