"""`rpn fisheries plus-group-bias` and `plus-group-check`: Hiramatsu's account of wrong ages in a plus group."""

import math
from pathlib import Path
from typing import Any

import click

from rpn.cli.common import file_options
from rpn.cli.fisheries.options import FISH_COUNT, Number, all_or_example, m_option
from rpn.cli.fisheries.rows import Column, echo_remark, echo_rows
from rpn.cli.output import echo_note, format_option


@click.command("plus-group-bias")
@click.option("--f", type=Number(0, 20), help="Fishing mortality, the same every year.")
@m_option
@click.option("--error", type=Number(-1, 10), help="Relative error in the plus group's catch: 0.1 is 10% too many.")
@click.option("--years", type=click.IntRange(1, 1000), default=20, show_default=True, help="How far back to go.")
@format_option
def bias_command(f: float | None, m: float | None, error: float | None, years: int, output_format: str) -> None:
    """Hiramatsu's bias of a plus group, year by year.

    If some fish are put in the wrong one of the two oldest classes every year, the error grows as the plus group is
    rebuilt with α = 1.

    \b
      rpn fisheries plus-group-bias --f 0.14 --m 0.14 --error 0.1
    """
    from rpn.cli.fisheries.inputs import BLUEFIN_M
    from rpn.fisheries.methods.plus_group_bias import bias_limit, bias_ratio, carry_over

    f, m, error = all_or_example({"--f": f, "--m": m, "--error": error}, example=(BLUEFIN_M, BLUEFIN_M, 0.1))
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
@m_option
@click.option("--final-n", type=FISH_COUNT, help="The plus group in the year after the last catch.")
@format_option
@file_options
def check_command(
    file: Path | None, m: float | None, final_n: float | None, output_format: str, **file_flags: Any
) -> None:
    """Hiramatsu's signs of wrong ages in a plus group.

    FILE holds catches by year and age, and its last age is the plus group. R is that group's share of the two oldest
    classes' catch, and a year is suspect if R > e^−M. With α = 1 the Rs also say how old the fish in the final plus
    group are: each year's row has the age of those that joined it after that year.

    \b
      rpn fisheries plus-group-check catches.csv --m 0.14
    """
    from rpn.cli.fisheries.inputs import BLUEFIN_FINAL_N, BLUEFIN_M, example, read_years_by_ages
    from rpn.fisheries.files import Hints
    from rpn.fisheries.methods.plus_group_bias import diagnose

    if file and m is None:
        raise click.UsageError("Missing --m: catches alone cannot give it.")
    catches = read_years_by_ages(file or example("bluefin-shares"), Hints(**file_flags))
    m = BLUEFIN_M if m is None else m
    if final_n is None:
        final_n = math.nan if file else BLUEFIN_FINAL_N  # NaN leaves the column of fish empty.
    found = diagnose(catches, m, final_n)
    columns = [
        Column("year", "Year"),
        Column("ratio", "R", ".5f"),
        Column("suspect", "Suspect"),
        Column("final_age", "Final age"),
        Column("share", "Share", ".2%"),
        Column("n", "Fish", ".0f" if final_n >= 1000 else ""),
    ]
    title = catches.name if file else "Bluefin tuna, from Hiramatsu's Table 2"
    echo_rows(output_format, f"{title}, with M = {m:g}", columns, found.rows, {"m": m, "threshold": found.threshold})
    echo_remark(output_format, found.verdict)
    for note in found.notes:
        echo_note(note)
