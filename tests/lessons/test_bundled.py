"""The lessons that come with rpn: they run, and what they say of fish is true."""

import math
import re

import pytest

from rpn.fisheries.reference import fishing_mortality, stock_size
from rpn.lessons import bundled_lessons, read_lesson
from rpn.testing.runner import run_test
from rpn.workspace.solver import equation_4

NAMES = ["stack", "first-program", "table-1", "absurd-root", "fading-errors"]
WHITING = [8, 25, 69, 269, 1071, 860, 599]  # from age 6 back
LIGHTLY_FISHED = [100, 130, 165, 210]
M = 0.2


def rebuilt(catches, terminal_f, m=M):
    """F and N, from the last year back."""
    fs, ns = [terminal_f], [float(stock_size(catches[0], terminal_f, m))]
    for catch in catches[1:]:
        fs.append(float(fishing_mortality(catch, ns[-1], m)))
        ns.append(ns[-1] * math.exp(fs[-1] + m))
    return fs, ns


def displays(name, keys):
    """What a lesson quotes after each line whose keys match a pattern."""
    test = read_lesson(name).as_listing().tests[0]
    return [each.value for line in test.lines if re.fullmatch(keys, line.keys) for each in line.expectations]


def fixed(values, places):
    return [f"{value:#.{places}f}" for value in values]


def test_the_teaching_order():
    assert list(bundled_lessons()) == NAMES


@pytest.mark.parametrize("name", NAMES)
def test_every_quoted_display_is_what_the_calculator_shows(name):
    listing = read_lesson(name).as_listing()
    assert [failure for test in listing.tests for failure in run_test(listing, test)] == []
    assert sum(test.must_fail for test in listing.tests) >= 2


@pytest.mark.parametrize("name", NAMES)
def test_a_figure_in_the_text_is_also_on_a_line_of_keys(name):
    def figures(texts):
        return set(re.findall(r"[0-9]*\.[0-9]+", " ".join(texts)))

    pages = read_lesson(name).pages
    text = [part for page in pages if not page.question for part in page.parts if isinstance(part, str)]
    checked = [str(each) for page in pages for line in page.key_lines for each in (line.keys, *line.expectations)]
    assert figures(text) <= figures(checked)


def test_table_1_quotes_the_reference_cohort():
    fs, ns = rebuilt(WHITING, 0.5)
    in_turn = [value for pair in zip(fs, ns, strict=True) for value in pair][1:]
    assert displays("table-1", r"(ENTER \d+ )?R/S") == fixed(in_turn, 4)
    assert displays("table-1", "8 GTO 55 R/S") == fixed([stock_size(8, 0.5, M, complete=True)], 4)
    assert WHITING[fs.index(max(fs))] == 1071
    assert 5 < max(fs) / M < 6


def test_table_1_steps_through_a_true_newton_step():
    f, r, nudge = 0.5, rebuilt(WHITING, 0.5)[1][0] / 25, 1e-6
    slope = (equation_4(f + nudge, r, M) - equation_4(f - nudge, r, M)) / (2 * nudge)
    better = f - equation_4(f, r, M) / slope
    quoted = displays("table-1", "SST( SST)*")
    assert [quoted[at] for at in (0, 6, 9, 10, 11)] == fixed([r, better * slope, slope, better, better - f], 4)


def test_the_absurd_root_quotes_both_roots():
    heavy, monthly = fishing_mortality([1500, 30000], 1000, [M, 0.0167])
    assert displays("absurd-root", "ENTER (1500|30000) R/S") == fixed([-M, -0.0167], 4)
    assert displays("absurd-root", ".*GTO 03 R/S") == fixed([heavy, monthly], 4)
    assert displays("absurd-root", "R/S FIX 0") == fixed([1000 * math.exp(heavy + M)], 0)


def test_the_absurd_root_starts_where_it_says_in_the_valley():
    def slope(catch):
        left, right = (equation_4(f, 1000 / catch, M) for f in (0.099, 0.101))
        return (right - left) / 0.002

    assert slope(1500) < -0.1
    assert abs(slope(643)) < 0.001


def test_fading_errors_quotes_the_reference_cohorts():
    heavy = rebuilt(WHITING, 0.5)[1] + rebuilt(WHITING, 1)[1]
    light = rebuilt(LIGHTLY_FISHED, 0.05)[1] + rebuilt(LIGHTLY_FISHED, 0.1)[1]
    assert displays("fading-errors", ".* R/S R/S") == fixed(heavy, 1) + fixed(light, 0)


def test_the_guessed_share_shrinks_by_the_fishing_mortality():
    fs, _ = rebuilt(WHITING, 0.5)
    assert displays("fading-errors", ".* ÷ FIX 3") == fixed([math.exp(-sum(fs[1:]))], 3)


def test_an_error_in_natural_mortality_does_not_fade():
    ratios = [
        wrong / right for wrong, right in zip(rebuilt(WHITING, 0.5, 0.3)[1], rebuilt(WHITING, 0.5)[1], strict=True)
    ]
    assert min(ratios) == ratios[0] > 1
    assert ratios[-1] > 1.2


def test_the_questions_on_fish_have_the_references_answers():
    def answers(name):
        return [page.question.answer[-1].expectations[0].value for page in read_lesson(name).pages if page.question]

    r = rebuilt(WHITING, 0.5)[1][0] / 25
    assert equation_4(0.5, r, M) == pytest.approx(-0.1236, abs=5e-5)
    caught = f"{0.3 / 0.5 * 1000 * -math.expm1(-0.5):.0f}"
    assert answers("table-1") == [caught, f"{0.5 + 0.1236 / 0.52:.2f}", f"{rebuilt(WHITING, 0.5)[0][2]:.4f}"]
    assert answers("absurd-root") == ["-0.35", f"{fishing_mortality(2500, 1000, M):.2f}"]
    assert answers("fading-errors") == [f"{rebuilt(WHITING, 0.25)[1][1]:.1f}", f"{math.exp(-0.4):.2f}"]
