"""`rpn fisheries approximate`, `plus-group-bias` and `plus-group-check`."""

import math
from pathlib import Path
from typing import Any

import click

from rpn.cli.file_options import file_options
from rpn.cli.fisheries_options import FISH, NATURAL_MORTALITY, Number, all_or_example
from rpn.cli.fisheries_output import Column, echo_remark, echo_rows
from rpn.cli.output import echo_note, format_option

_m_option = click.option("--m", type=NATURAL_MORTALITY, help="Natural mortality.")
_BLUEFIN_M = 0.14


@click.command()
@click.option("--catch", type=FISH, help="The year's catch; with a plus group, of the age below it.")
@click.option("--survivors", type=FISH, help="The fish left at the end of the year.")
@_m_option
@click.option("--plus-catch", type=FISH, help="The plus group's catch.")
@click.option("--alpha", type=Number(0.01, 100), help="The plus group's F over the next age's.  [default: 1]")
@format_option
def approximate(
    catch: float | None,
    survivors: float | None,
    m: float | None,
    plus_catch: float | None,
    alpha: float | None,
    output_format: str,
) -> None:
    """Pope's F, and Restrepo and Legault's better ones.

    Solves one year of one cohort, or of a plus group and the age below it, in stages: Pope's approximation, a fitted
    correction, two Newton steps, and the exact root. A plus group also gets Hiramatsu's split. For whole stocks see
    `rpn cohort --pope` and `--alpha`.

    \b
      rpn fisheries approximate --catch 350 --survivors 500 --m 0.2
    """
    from rpn.fisheries.methods.approximations import compare_stages, outside_fit

    given = {"--catch": catch, "--survivors": survivors, "--m": m}
    if plus_catch is not None or alpha is not None:
        catch, survivors, m, plus_catch = all_or_example(given | {"--plus-catch": plus_catch})
        alpha = alpha or 1.0
        title = f"Catch {catch:g}, plus group's catch {plus_catch:g}, α = {alpha:g}"
    else:
        catch, survivors, m = all_or_example(given, 350, 500, 0.2)
        title = f"Catch {catch:g}"
    stages = compare_stages(plus_catch or 0, catch, survivors, m, alpha or 1)
    columns = [
        Column("stage", "Stage"),
        Column("f", "F", "#.7g"),
        Column("error_percent", "Error, %", "+z.4f"),
        Column("n", "N"),
        Column("n_plus", "Plus group"),
    ]
    about = {"catch": catch, "plus_catch": plus_catch, "survivors": survivors, "m": m, "alpha": alpha}
    echo_rows(output_format, f"{title}, survivors {survivors:g}, M = {m:g}", columns, stages, about)
    if doubt := outside_fit(stages[-1].f, m, alpha or 1):
        echo_note(doubt)


@click.command("plus-group-bias")
@click.option("--f", type=Number(0, 20), help="Fishing mortality, the same every year.")
@_m_option
@click.option("--error", type=Number(-1, 10), help="Relative error in the plus group's catch: 0.1 is 10% too many.")
@click.option("--years", type=click.IntRange(1, 1000), default=20, show_default=True, help="How far back to go.")
@format_option
def bias(f: float | None, m: float | None, error: float | None, years: int, output_format: str) -> None:
    """Hiramatsu's bias of a plus group, year by year.

    If some fish are put in the wrong one of the two oldest classes every year, the error grows as the plus group is
    rebuilt with α = 1.

    \b
      rpn fisheries plus-group-bias --f 0.14 --m 0.14 --error 0.1
    """
    from rpn.fisheries.methods.plus_group_bias import bias_limit, bias_ratio, carry_over

    f, m, error = all_or_example({"--f": f, "--m": m, "--error": error}, _BLUEFIN_M, _BLUEFIN_M, 0.1)
    rho, limit = float(carry_over(f, m)), float(bias_limit(f, m, error))
    ratios = bias_ratio(f, m, error, range(1, years + 1)).tolist()
    echo_rows(
        output_format,
        f"F = {f:g}, M = {m:g}, and an error of {100 * error:+g}% in the plus group's catch",
        [Column("years_back", "Years back"), Column("ratio", "Estimate / true"), Column("bias_percent", "Bias, %")],
        [(year, ratio, 100 * (ratio - 1)) for year, ratio in enumerate(ratios, 1)],
        {"f": f, "m": m, "error": error, "rho": rho, "limit": limit},
    )
    fate = "grows without limit" if math.isinf(limit) else f"levels off at {limit - 1:+.1%}"
    echo_remark(output_format, f"With ρ = {rho:.6f}, the bias {fate}.")
    if rho < 0:
        echo_note("ρ is negative: at so high an F Pope's approximation, on which this rests, no longer holds.")


@click.command("plus-group-check")
@click.argument("file", required=False, type=click.Path(path_type=Path))
@_m_option
@click.option("--final-n", type=FISH, help="The plus group in the year after the last catch.")
@format_option
@file_options
def check(file: Path | None, m: float | None, final_n: float | None, output_format: str, **hints: Any) -> None:
    """Hiramatsu's signs of wrong ages in a plus group.

    FILE holds catches by year and age, and its last age is the plus group. R is that group's share of the two oldest
    classes' catch, and a year is suspect if R > e^−M. With α = 1 the Rs also say how old the fish in the final plus
    group are: each year's row has the age of those that joined it after that year.

    \b
      rpn fisheries plus-group-check catches.csv --m 0.14
    """
    from rpn.fisheries.files import Hints
    from rpn.fisheries.methods.inputs import example, read_years_by_ages
    from rpn.fisheries.methods.plus_group_bias import diagnose

    if file and m is None:
        raise click.UsageError("Missing --m: catches alone cannot give it.")
    catches = read_years_by_ages(file or example("bluefin-shares"), Hints(**hints))
    m = _BLUEFIN_M if m is None else m
    rows = diagnose(catches, m, final_n or (math.nan if file else 13324))
    columns = [
        Column("year", "Year"),
        Column("ratio", "R", ".5f"),
        Column("suspect", "Suspect"),
        Column("final_age", "Final age"),
        Column("share", "Share", ".2%"),
        Column("n", "Fish", ".0f" if (final_n or math.inf) >= 1000 else ""),
    ]
    title = catches.name if file else "Bluefin tuna, from Hiramatsu's Table 2"
    threshold = math.exp(-m)
    echo_rows(output_format, f"{title}, with M = {m:g}", columns, rows, {"m": m, "threshold": threshold})
    suspects = sum(bool(row.suspect) for row in rows)
    echo_remark(output_format, f"R is above e^−M = {threshold:.3f} in {suspects} of {len(catches.years)} years.")
    for note in catches.notes:
        echo_note(note)
    if not catches.plus_group:
        echo_note(f"The file marks no plus group; its last age, {catches.ages[-1]}, is taken as one.")
    if gaps := [str(row.year) for row in rows[1:] if row.suspect is None]:
        echo_note(f"There is no R for {', '.join(gaps)}: a catch is missing, or both are zero.")
