"""F and N drawn in the terminal: the calculator's as points, on the reference's line."""

import math
import os

import plotext

from rpn.cli.cohort_tables import yearly
from rpn.cli.output import width
from rpn.fisheries.analysis import Analysis
from rpn.fisheries.reference import Floats
from rpn.text import visible

_HEIGHT = 14
_MOST_TICKS = 8
_ASCII = str.maketrans("┌┐└┘├┤┬┴┼─│•", "+++++++++-|o")


def draw(analysis: Analysis, encoding: str) -> str:
    catches, model = analysis.plan.catches, analysis.listing.model.name
    if catches.one_cohort:
        names, titles = catches.ages or catches.years, ("F", "N")
        axis = catches.period if catches.ages else "year"
        ours, theirs = ([values[0] for values in side] for side in (analysis.calculator, analysis.reference))
    else:
        names, titles, axis = catches.years, ("Mean F", "Total N"), "year"
        ours, theirs = (list(yearly(analysis, side)) for side in (analysis.calculator, analysis.reference))
    unicode = encoding.lower().startswith("utf")
    labels = [visible(str(name)) for name in names]
    charts = "\n\n".join(
        _chart(f"{title} by {axis}: {model} (•) on numpy's line", labels, points, line, "braille" if unicode else ".")
        for title, points, line in zip(titles, ours, theirs, strict=True)
    )
    return charts if unicode else charts.translate(_ASCII)


def _chart(title: str, labels: list[str], points: Floats, line: Floats, marker: str) -> str:
    if all(map(math.isnan, line)):
        return f"{title}\nNothing to draw: every year has a gap."
    plotext.clear_figure()
    plotext.theme("clear")
    plotext.limit_size(False, False)
    plotext.plot_size(width(), _HEIGHT)
    plotext.title(title)
    positions = [*range(len(labels))]
    plotext.plot(positions, line.tolist(), marker=marker)
    plotext.scatter(positions, points.tolist(), marker="•", color="default" if os.environ.get("NO_COLOR") else "red")
    every = math.ceil(len(labels) / _MOST_TICKS)
    plotext.xticks(positions[::every], labels[::every])
    plotext.ylim(0, None)
    return "\n".join(row.rstrip() for row in plotext.build().rstrip().splitlines())
