"""`rpn cohort`: rebuild cohorts on the calculator, beside the reference."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from rpn.cli.common import console, file_options
from rpn.cli.output import format_option
from rpn.fisheries.limits import DEFAULT_TOLERANCE
from rpn.text import visible

_CELLS_FOR_PROGRESS_BAR = 2_000  # So many cells take about a second.


@click.command()
@click.argument("file")
@click.option("--m", metavar="RATES", help="Natural mortality per period.")
@click.option("--terminal-f", metavar="RATES", help="The guess of F in each cohort's last period.")
@click.option("--selectivity", metavar="RATES", help="Each age's share of the terminal F, such as 0.1,0.5,1,1.")
@click.option("--oldest-f", metavar="RATES", help="Another guess for the oldest true age: by year, or mean:3.")
@click.option("--compare-f", metavar="LIST", help="Run once for each of these terminal Fs, and show them together.")
@click.option("--compare-m", metavar="LIST", help="Run once for each of these Ms, and show them together.")
@click.option("--years", metavar="YEARS", help="Use only these years, such as 1990-2005.")
@click.option("--ages", metavar="AGES", help="Use only these ages, such as 1-8.")
@click.option("--plus-age", metavar="AGE", help="Add the older ages into a plus group at this age.")
@click.option("--complete", is_flag=True, help="No fish survive a cohort's last period.")
@click.option("--plus-group/--no-plus-group", default=None, help="Whether the last age holds all older fish too.")
@click.option("--alpha", type=float, metavar="RATIO", help="Follow the plus group back: its F over the next age's.")
@click.option(
    "--tolerance",
    type=float,
    default=DEFAULT_TOLERANCE,
    show_default=True,
    help="Stop iterating when F moves this little.",
)
@click.option("--program", default="mesnil", show_default=True, metavar="LISTING", help="The listing to run.")
@format_option
@click.option("--cells", is_flag=True, help="Print a table cell by cell, not as years by ages.")
@click.option("--pope", is_flag=True, help="Compare Pope's approximation with the exact answer.")
@click.option("--plot", is_flag=True, help="Draw F and N.")
@click.option("--summary", is_flag=True, help="Print recruits, Fbar, biomass and spawning biomass by year.")
@click.option("--fbar", metavar="AGES", help="The ages that Fbar averages, such as 2-4.")
@click.option("--weights", metavar="RATES", help="The weight of a fish at each age, for biomass.")
@click.option("--maturity", metavar="RATES", help="The proportion mature at each age, for spawning biomass.")
@click.option("--truth", is_flag=True, help="For the example `simulated`: show the true values beside the summary.")
@click.option("--title", metavar="TEXT", help="The heading of the tables and the figure.")
@click.option("--figure", type=click.Path(path_type=Path), metavar="FILE", help="Save a PNG, SVG or PDF for a slide.")
@file_options
def command(
    file: str,
    m: str | None,
    terminal_f: str | None,
    selectivity: str | None,
    oldest_f: str | None,
    compare_f: str | None,
    compare_m: str | None,
    years: str | None,
    ages: str | None,
    plus_age: str | None,
    complete: bool,
    plus_group: bool | None,
    alpha: float | None,
    tolerance: float,
    program: str,
    output_format: str,
    cells: bool,
    pope: bool,
    plot: bool,
    summary: bool,
    fbar: str | None,
    weights: str | None,
    maturity: str | None,
    truth: bool,
    title: str | None,
    figure: Path | None,
    **file_flags: Any,
) -> None:
    """Rebuild cohorts from their catches on the calculator.

    Every F and N comes from pressing keys, with Mesnil's program loaded, and is checked against an independent
    solution in numpy. The exit status is 1 if the two differ by more than the tolerance explains.

    FILE holds one cohort (age,catch), a table of years by ages, or year,age,catch, as CSV, TSV, xlsx or in the
    Lowestoft format. The examples `whiting` and `simulated` need no file and no flags.

    RATES is one number, one for each age (0.8,0.4,0.2), or a file of them.

    \b
      rpn cohort whiting
      rpn cohort catches.csv --m 0.2 --terminal-f 0.5
      rpn cohort simulated --selectivity 0.1,0.5,0.9,1,1 --fbar 3-5 --truth
      rpn cohort simulated --compare-f 0.2,0.5,1 --fbar 3-5
    """
    # These bring in numpy, which `rpn --help` and `rpn cohort --help` should not wait for.
    from rpn.cli.cohort.report import ReportFlags, report
    from rpn.fisheries import rates
    from rpn.fisheries.analysis.inputs import Choices, open_stock, prepare, what_was_read
    from rpn.fisheries.analysis.study import run_study
    from rpn.fisheries.figure import check_figure, save_figure
    from rpn.fisheries.files import Hints
    from rpn.reading import read_listing

    if figure:
        check_figure(figure)
    hints = Hints(**file_flags)
    stock = open_stock(file, hints)
    click.echo(visible(what_was_read(stock.catches)), err=True)

    def rate(quantity: rates.Quantity, text: str | None) -> rates.Rate | None:
        return None if text is None else quantity.read(text, hints)

    choices = Choices(
        m=rate(rates.M, m),
        terminal_f=rate(rates.TERMINAL_F, terminal_f),
        oldest_f=None if oldest_f is None else rates.read_oldest_f(oldest_f, hints),
        selectivity=rate(rates.SELECTIVITY, selectivity),
        compare_f=rate(rates.COMPARED_F, compare_f),
        compare_m=rate(rates.COMPARED_M, compare_m),
        complete=complete,
        plus_group=plus_group,
        alpha=alpha,
        years=years,
        ages=ages,
        plus_age=plus_age,
        fbar=fbar,
        weights=rate(rates.WEIGHT, weights),
        maturity=rate(rates.MATURITY, maturity),
        truth=truth,
        title=title,
    )
    inputs = prepare(stock, choices)
    # Flags such as --fbar imply --summary, unless there is a figure for them to serve.
    if not figure and (truth or any(each is not None for each in (fbar, weights, maturity))):
        summary = True
    with _progress(inputs.catches.values.size * len(inputs.runs)) as after_each_cell:
        study = run_study(inputs, read_listing(program), tolerance, summary, after_each_cell)
    report(study, output_format, ReportFlags(cells, pope, plot, summary))
    if figure:
        save_figure(study, figure, pope)
        click.echo(visible(f"Saved the figure as {figure}."), err=True)
    if not study.agrees:
        sys.exit(1)


@contextmanager
def _progress(cells: int) -> Iterator[Callable[[], None]]:
    """Give a function to call after each cell. For long work in a terminal, it moves a progress bar."""
    if cells < _CELLS_FOR_PROGRESS_BAR or not console(stderr=True).is_terminal:
        yield lambda: None
        return
    from rich.progress import Progress  # Most runs are short, and need not wait for this import.

    with Progress(console=console(stderr=True), transient=True) as progress:
        task = progress.add_task("Pressing keys", total=cells)
        yield lambda: progress.advance(task)
