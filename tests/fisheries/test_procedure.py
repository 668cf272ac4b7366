import re

import pytest

from rpn import Calculator
from rpn.fisheries.driving.procedure import Procedure, ProcedureError
from rpn.fisheries.examples import EXAMPLES
from rpn.machine import find_model
from rpn.porting.port import on_model
from rpn.reading import parse_listing
from tests.fisheries.helpers import PROGRAMS, WHITING_F, WHITING_N, altered, listing, run, table_1_with


def test_the_blanks_are_filled_as_a_person_would_type_them():
    keys = Procedure.of(listing("mesnil")).keys("start", catch=1.5e12, f=0.5, m=0.2, tolerance=1e-4)
    assert keys == "0.2 STO 0 0.5 STO 1 0.0001 STO 5 1.5e12 GTO 55 R/S R/S"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("cohort-n:", "# cohort-n:", "it lacks cohort-n"),
        ("cohort-zero:", "cohort-zeor:", "cohort-zeor: unknown key; the nearest is cohort-zero"),
        ("ENTER {catch} R/S", "ENTER {cache} R/S", "line 14: cohort-f: {cache} is not known here; use {catch}"),
        ("ENTER {catch} R/S", "ENTRE {catch} R/S", "cohort-f: the HP-25 has no key 'ENTRE'"),
        ("cohort-estimate: 35", "cohort-estimate: 73", "'73' is not a step number from 1 to 72"),
    ],
)
def test_a_mistake_in_the_header_is_named(old, new, message):
    with pytest.raises(ProcedureError, match=rf"altered\.rpn.*{re.escape(message)}"):
        Procedure.of(altered(old, new))


def test_a_job_that_the_header_has_no_keys_for_is_refused():
    with pytest.raises(ProcedureError, match="needs cohort-complete"):
        run([25, 8], program=altered("cohort-complete:", "# cohort-complete:"), complete=True)


def test_a_listing_whose_periods_key_in_m_needs_no_resume():
    text = table_1_with("cohort-resume:", "# cohort-resume:").replace("cohort-f:", "cohort-f: {m} STO 0 RCL 3")
    assert run([69, 25, 8], m=[0.4, 0.3, 0.2], program=parse_listing(text, name="own.rpn")).agrees


def test_the_keys_come_from_the_listing_and_not_from_the_driver():
    # This header halves each catch as it is keyed in, so the calculator sees another cohort than the reference.
    analysis = run([50, 8], program=altered("ENTER {catch} R/S", "ENTER {catch} ENTER 2 ÷ R/S"))
    assert analysis.periods[0, 0].f == pytest.approx(float(WHITING_F[5]))
    assert not analysis.agrees


@pytest.mark.parametrize("program", PROGRAMS)
def test_the_examples_moves_give_the_answer_key(program):
    calculator, moves = Calculator.from_listing(program), EXAMPLES["whiting"].moves(listing(program))
    assert len(moves) == 13
    for move in moves:
        calculator.press(move.keys)
        wanted = {"F": WHITING_F, "N": WHITING_N}[move.shows][int(move.age)]
        assert float(calculator.stack[0]) == pytest.approx(float(wanted), rel=2e-8)


def test_the_49_steps_are_table_1_without_parts_1_and_4():
    whole, short = ([step.name for step in listing(name).instructions] for name in ("mesnil", "mesnil-hp25"))
    assert (len(whole), short) == (72, whole[:42] + whole[47:54])


@pytest.mark.parametrize("model", ["HP-25", "HP-67"])
def test_the_header_can_give_a_step_by_its_name(model):
    text = table_1_with("\n55  RCL 0", "\nlast:\n55  RCL 0").replace("\n35  STO 1", "\nnew:\n35  STO 1")
    text = text.replace("{catch} GTO 55", "{catch} GTO last").replace("cohort-estimate: 35", "cohort-estimate: new")
    named = run([25, 8], program=on_model(parse_listing(text, name="named.rpn"), find_model(model)))
    assert named.agrees
    assert named.periods[0, 0].iterations == run([25, 8]).periods[0, 0].iterations > 0
