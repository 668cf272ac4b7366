"""The calculator's F and N, drawn in the terminal."""

import math
from collections.abc import Sequence

import numpy as np
import plotext

from rpn.cli.output import width
from rpn.fisheries.analysis.comparison import Analysis
from rpn.fisheries.arrays import Floats
from rpn.fisheries.files.table import Name
from rpn.text import visible

_FRAME_ROWS = 4  # the title, the labels and two edges
_MOST_LEVELS, _MOST_LABELS = 5, 10
_LABEL_GAP = 4  # characters
_ASCII = str.maketrans("┌┐└┘├┤┬┴┼─│", "+++++++++-|")


def draw(runs: Sequence[Analysis], encoding: str) -> str:
    """A chart of F and one of N, with a line for each run."""
    axis, names = runs[0].plan.timeline()
    if runs[0].plan.catches.one_cohort:
        f, n = np.concatenate([run.calculator for run in runs], axis=1)  # Each run has one row of F and one of N.
        curves = {f"F by {axis}": f, f"N by {axis}": n}
    else:
        f, n = np.stack([run.trend(run.calculator) for run in runs], axis=1)
        scope = "" if runs[0].trend_has_every_age else " (ages rebuilt)"
        curves = {f"Mean F by year{scope}": f, f"Total N by year{scope}": n}
    is_unicode = encoding.lower().startswith("utf")
    charts = "\n\n".join(
        _chart(title, names, values, "braille" if is_unicode else "*") for title, values in curves.items()
    )
    return charts if is_unicode else charts.translate(_ASCII)


def _chart(title: str, names: Sequence[Name], values: Floats, marker: str) -> str:
    if not (values > 0).any():
        return f"{title}: nothing to draw."
    levels = _round_levels(float(np.nanmax(values)))
    labels = [visible(str(name))[:12] for name in names]
    labels_that_fit = max(width() // (max(map(len, labels)) + _LABEL_GAP), 1)
    interval = math.ceil(len(labels) / min(_MOST_LABELS, labels_that_fit))
    rows_per_level = 2 if len(levels) > _MOST_LEVELS else 3
    plotext.clear_figure()
    plotext.limit_size(False, False)
    plotext.plot_size(max(width(), 30), (len(levels) - 1) * rows_per_level + 1 + _FRAME_ROWS)
    plotext.title(title)
    for line in values:
        plotext.plot([*range(len(line))], line.tolist(), marker=marker)
    plotext.xticks([*range(0, len(labels), interval)], labels[::interval])
    plotext.ylim(0, levels[-1])
    plotext.yticks(levels, [f"{level:,.9g}" for level in levels])
    return "\n".join(row.rstrip() for row in plotext.uncolorize(plotext.build()).rstrip().splitlines())


def _round_levels(top: float) -> list[float]:
    """Round numbers from zero to just above the top."""
    power = 10.0 ** math.floor(math.log10(top / _MOST_LEVELS))
    step = next(power * multiple for multiple in (1, 2, 2.5, 5, 10, 20) if power * multiple * _MOST_LEVELS >= top)
    return [step * level for level in range(math.ceil(top / step) + 1)]
