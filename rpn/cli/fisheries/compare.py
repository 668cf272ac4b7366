"""`rpn fisheries compare`: catch-equation listings side by side on a grid."""

import click

from rpn.cli.fisheries.options import Number
from rpn.cli.fisheries.rows import Column, echo_columns, echo_rows
from rpn.cli.output import format_option
from rpn.fisheries.limits import DEFAULT_TOLERANCE, TOLERANCE_RANGE

# Each of these is named after the field of a `Score` that it shows.
_SCORE_COLUMNS = (
    Column("cases", "Cases"),
    Column("failures", "Failures"),
    Column("mean_iterations", "Iter.\nmean", ".1f"),
    Column("most_iterations", "Iter.\nmost"),
    Column("median_error", "Error\nmedian", ".0e"),
    Column("worst_error", "Error\nworst", ".0e"),
    Column("mean_seconds", "Seconds\nmean", ".1f"),
)


@click.command("compare")
@click.argument("listings", nargs=-1, metavar="[LISTING]...")
@click.option(
    "--tolerance",
    type=Number(*TOLERANCE_RANGE),
    default=DEFAULT_TOLERANCE,
    show_default=True,
    help="Given to every listing.",
)
@format_option
def command(listings: tuple[str, ...], tolerance: float, output_format: str) -> None:
    """Table 1 against catch-hp25, or any such listings.

    Each listing solves one period for every M from 0 to 2, F from 0.001 to 10 and first guess on a grid. A failure is
    a case in which an operator would have to step in. Iterations, and the relative error in F, are over the others.
    A listing says how it is run in its header, as for `rpn cohort --program`, and needs cohort-resume.

    The seconds are an estimate of how long a period that does not fail would take on the real calculator.
    """
    from rpn.fisheries.analysis.trial import F_GRID, GUESSES, M_GRID, try_listing
    from rpn.reading import read_listing

    names = listings or ("mesnil", "mesnil-hp25", "catch-hp25")
    by_name = {name: read_listing(name) for name in names}
    scores = {name: try_listing(listing, tolerance) for name, listing in by_name.items()}
    causes = {name: dict(score.causes) for name, score in scores.items()}
    echo_rows(
        output_format,
        f"{len(M_GRID)} values of M × {len(F_GRID)} of F × {len(GUESSES)} first guesses; tolerance {tolerance:g}",
        [Column("listing", "Listing"), Column("steps", "Steps"), *_SCORE_COLUMNS],
        [
            (name, len(by_name[name].steps), *(getattr(score, column.name) for column in _SCORE_COLUMNS))
            for name, score in scores.items()
        ],
        {"tolerance": tolerance, "m": M_GRID, "f": F_GRID, "guesses": GUESSES, "causes": causes},
    )
    if output_format == "table":
        echo_columns(
            [Column("", heading) for heading in ("Failure", *scores)],
            [
                (cause, *(score.causes[cause] for score in scores.values()))
                for cause in sorted(set().union(*causes.values()))
            ],
        )
