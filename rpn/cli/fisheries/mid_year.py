"""`rpn fisheries mid-year`: White's five formulae."""

from pathlib import Path
from typing import Any

import click

from rpn.cli.common import file_options
from rpn.cli.fisheries.options import FISH_COUNT, Number
from rpn.cli.fisheries.rows import Column, echo_rows
from rpn.cli.output import echo_note, format_option


@click.command("mid-year")
@click.argument("file", required=False, type=click.Path(path_type=Path))
@click.option("--n", type=FISH_COUNT, help="The numbers at the start of the year, in place of FILE.")
@click.option("--f", metavar="RATES", help="Fishing mortality, unless FILE has it.")
@click.option("--m", metavar="RATES", help="Natural mortality.")
@click.option("--t", type=Number(0, 1), default=0.5, show_default=True, help="The fraction of the year gone.")
@click.option("--season", metavar="WEIGHTS", help="Add the true numbers: summer, february, or 12 monthly weights.")
@format_option
@file_options
def command(
    file: Path | None,
    n: float | None,
    f: str | None,
    m: str | None,
    t: float,
    season: str | None,
    output_format: str,
    **file_flags: Any,
) -> None:
    """White's five formulae for numbers within the year.

    FILE holds the numbers at the start of each year. It can be what `rpn cohort --format csv` prints, whose columns n
    and f are read. RATES is one number, one for each age (0.8,0.4,0.2), or a file of them.

    \b
      rpn fisheries mid-year --n 1000 --f 0.5 --m 0.2 --season summer
      rpn fisheries mid-year stock.csv --m 0.2 --t 0.25
    """
    from rpn.cli.fisheries.inputs import one_stock, read_stock_at_age, whiting_stock
    from rpn.fisheries.files import Hints
    from rpn.fisheries.methods.mid_year import FORMULAE, read_season

    if file and n:
        raise click.UsageError("Give FILE or --n, not both.")
    if not (file or n or f or m):
        stock, title = whiting_stock()
    elif file and m:
        stock, title = read_stock_at_age(file, Hints(**file_flags), f, m), f"{file}, with M = {m}"
    elif n and f and m:
        stock, title = one_stock(n, f, m), f"One stock, with M = {m}"
    else:
        raise click.UsageError("Give FILE and --m; or --n, --f and --m; or none of them for an example.")

    rows = stock.within_year(t, None if season is None else read_season(season))
    columns = [
        Column("year", "Year"),
        Column("age", stock.n.period.capitalize()),
        Column("n", "N"),
        Column("f", "F", ".3f"),
        Column("m", ""),
        *(Column(name, name.replace("_", "\n").capitalize()) for name in FORMULAE),
        Column("seasonal", "True"),
    ]
    about = {"t": t, "season": season, "formulae": FORMULAE}
    echo_rows(output_format, f"{title}: numbers at t = {t:g}", columns, rows, about)
    if output_format == "table":
        click.echo()
        for name, formula in FORMULAE.items():
            click.echo(f"{name.replace('_', ' ').capitalize():<14}{formula}")
    for note in stock.n.notes:
        echo_note(note)
