import pytest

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
