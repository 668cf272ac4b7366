"""`rpn fisheries approximate`: one year solved by Pope's, and Restrepo and Legault's, approximations."""

import click

from rpn.cli.fisheries.options import FISH_COUNT, Number, all_or_example, m_option
from rpn.cli.fisheries.rows import Column, echo_rows
from rpn.cli.output import echo_note, format_option
from rpn.fisheries.limits import ALPHA_RANGE

_EQUAL_FS = 1.0  # the default α


@click.command("approximate")
@click.option("--catch", type=FISH_COUNT, help="The year's catch; with a plus group, of the age below it.")
@click.option("--survivors", type=FISH_COUNT, help="The fish left at the end of the year.")
@m_option
@click.option("--plus-catch", type=FISH_COUNT, help="The plus group's catch.")
@click.option("--alpha", type=Number(*ALPHA_RANGE), help="The plus group's F over the next age's.  [default: 1]")
@format_option
def command(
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
        alpha = _EQUAL_FS if alpha is None else alpha
        title = f"Catch {catch:g}, plus group's catch {plus_catch:g}, α = {alpha:g}"
    else:
        catch, survivors, m = all_or_example(given, example=(350, 500, 0.2))
        title = f"Catch {catch:g}"
    # An ordinary cohort is solved as the age below a plus group that has no catch.
    alpha_used = _EQUAL_FS if alpha is None else alpha
    stages = compare_stages(plus_catch or 0, catch, survivors, m, alpha_used)
    columns = [
        Column("stage", "Stage"),
        Column("f", "F", "#.7g"),
        Column("error_percent", "Error, %", "+z.4f"),
        Column("n", "N"),
        Column("n_plus", "Plus group"),
    ]
    about = {"catch": catch, "plus_catch": plus_catch, "survivors": survivors, "m": m, "alpha": alpha}
    echo_rows(output_format, f"{title}, survivors {survivors:g}, M = {m:g}", columns, stages, about)
    if warning := outside_fit(stages[-1].f, m, alpha_used):
        echo_note(warning)
