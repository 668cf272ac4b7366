"""`rpn cohort`: rebuild cohorts on the calculator, beside the reference."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import click

from rpn.cli.common import console
from rpn.cli.file_options import file_options
from rpn.cli.output import format_option
from rpn.fisheries.limits import TOLERANCE

_LONG_WORK = 2_000  # cells: about a second


@click.command()
@click.argument("file")
@click.option("--m", metavar="RATES", help="Natural mortality per period.")
@click.option("--terminal-f", metavar="RATES", help="The guess of F in each cohort's last period.")
@click.option("--oldest-f", metavar="RATES", help="Another guess for the oldest true age, by year.")
@click.option("--complete", is_flag=True, help="No fish survive a cohort's last period.")
@click.option("--plus-group/--no-plus-group", default=None, help="Whether the last age holds all older fish too.")
@click.option("--alpha", type=float, metavar="RATIO", help="Follow the plus group back: its F over the next age's.")
@click.option(
    "--tolerance", type=float, default=TOLERANCE, show_default=True, help="Stop iterating when F moves this little."
)
@click.option("--program", default="mesnil", show_default=True, metavar="LISTING", help="The listing to run.")
@format_option
@click.option("--cells", is_flag=True, help="Print a table cell by cell, not as years by ages.")
@click.option("--pope", is_flag=True, help="Compare Pope's approximation with the exact answer.")
@click.option("--plot", is_flag=True, help="Draw F and N.")
@file_options
def command(
    file: str,
    m: str | None,
    terminal_f: str | None,
    oldest_f: str | None,
    complete: bool,
    plus_group: bool | None,
    alpha: float | None,
    tolerance: float,
    program: str,
    output_format: str,
    cells: bool,
    pope: bool,
    plot: bool,
    **hints: Any,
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
    """
    from rpn.cli.cohort.report import report
    from rpn.fisheries.analysis.comparison import analyse
    from rpn.fisheries.analysis.inputs import open_stock
    from rpn.fisheries.files import Hints
    from rpn.fisheries.plan import Assumptions, make_plan
    from rpn.reading import read_listing

    stock = open_stock(file, Hints(**hints), m, terminal_f, oldest_f)
    assumptions = Assumptions(stock.m, stock.terminal_f, stock.oldest_f, complete, plus_group, alpha)
    plan, listing = make_plan(stock.catches, assumptions), read_listing(program)
    with _progress(int(plan.known.sum())) as advance:
        analysis = analyse(plan, listing, tolerance, advance)
    report(analysis, stock.title, output_format, cells=cells, pope=pope, plot=plot)
    if not analysis.agrees:
        sys.exit(1)


@contextmanager
def _progress(cells: int) -> Iterator[Callable[[], None]]:
    if cells < _LONG_WORK or not console(stderr=True).is_terminal:
        yield lambda: None
        return
    from rich.progress import Progress

    with Progress(console=console(stderr=True), transient=True) as progress:
        task = progress.add_task("Pressing keys", total=cells)
        yield lambda: progress.advance(task)
