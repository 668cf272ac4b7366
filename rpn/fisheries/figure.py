"""A study as one picture, for a slide. Only this module needs matplotlib."""

from __future__ import annotations

import io
import warnings
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from rpn.errors import RpnError
from rpn.extras import missing_extra
from rpn.file_kinds import FileKind
from rpn.files import check_replaceable, write_atomically
from rpn.fisheries.analysis.study import Study, terminal_f_label
from rpn.fisheries.analysis.summary import Summariser, selectivity
from rpn.fisheries.arrays import Floats
from rpn.fisheries.files.table import Name
from rpn.text import visible

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_FORMATS = ("png", "svg", "pdf")
# Okabe and Ito's, which colour-blind readers can tell apart.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#999999")
_STYLE = {
    "font.size": 13,
    "axes.titlesize": 15,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "grid.color": "#e6e6e6",
    "lines.linewidth": 2.4,
    "text.parse_math": False,  # a file's name is text, whatever dollars it holds
    "figure.constrained_layout.h_pad": 0.1,
    "figure.constrained_layout.w_pad": 0.12,
    "svg.fonttype": "none",
}
_MOST_MARKED = 16  # points on a line
_SMALLEST_DRAWN = 1e-12  # a difference of nothing has no place on a logarithmic axis


def check_figure(path: Path) -> None:
    """Raise RpnError, before any work is done, if a figure cannot be saved here."""
    if path.suffix.lower()[1:] not in _FORMATS:
        raise RpnError(f"--figure: the name {path} must end in .png, .svg or .pdf")
    if not find_spec("matplotlib"):
        raise missing_extra("--figure", "plot")
    check_replaceable(path, FileKind.FIGURE)


def save_figure(study: Study, path: Path) -> None:
    import matplotlib.style

    data = io.BytesIO()
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # in a title that the font cannot show
        _figure(study).savefig(data, format=path.suffix.lower()[1:], dpi=144)
    write_atomically(path, data.getvalue(), FileKind.FIGURE)


def _figure(study: Study) -> Figure:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(40 / 3, 7.5), layout="constrained")
    figure.suptitle(visible(Path(study.inputs.title).name)[:80], fontsize=19, fontweight="bold")
    if study.summariser:
        axes = figure.subplot_mosaic("ABC;DEE")
        _draw_years(study, study.summariser, axes["A"], axes["B"], axes["C"])
        _draw_selectivity(study, axes["D"])
    else:
        axes = figure.subplot_mosaic("AB;EE")
        axis, labels = study.inputs.catches.timeline
        _draw_lines(axes["A"], "Fishing mortality, F", labels, [run.calculator.f[0] for run in study.runs])
        _draw_lines(axes["B"], "Numbers, N", labels, [run.calculator.n[0] for run in study.runs])
        for key in "AB":
            axes[key].set_xlabel(axis.capitalize())
    _draw_check(study, axes["E"])
    if len(study.runs) > 1:
        names = [f"terminal F {terminal_f_label(run)}" for run in study.runs]
        figure.legend(axes["A"].lines, names, loc="outside lower center", ncols=4, frameon=False)
    return figure


def _draw_years(study: Study, summariser: Summariser, recruits: Axes, fbar: Axes, ssb: Axes) -> None:
    """Draw the yearly series.

    Where an input such as the weights is absent, the nearest series that needs none is drawn.
    """
    catches = study.inputs.catches
    summaries = [summariser.of(run.calculator) for run in study.runs]
    totals = [run.trend.yearly for run in study.runs]
    _draw_lines(recruits, f"Recruits (age {catches.ages[0]})", catches.years, [each.recruits for each in summaries])
    if summariser.fbar_ages:
        _draw_lines(fbar, f"Fbar (ages {summariser.fbar_ages})", catches.years, [each.fbar for each in summaries])
    else:
        _draw_lines(fbar, "Mean F (all ages)", catches.years, [each.f for each in totals])
    if summariser.weights is None:
        _draw_lines(ssb, "Total numbers", catches.years, [each.n for each in totals])
    elif summariser.maturity is None:
        _draw_lines(ssb, "Biomass", catches.years, [each.biomass for each in summaries])
    else:
        _draw_lines(ssb, "Spawning biomass", catches.years, [each.ssb for each in summaries])


def _draw_selectivity(study: Study, axes: Axes) -> None:
    by_run = [selectivity(run.calculator.f) for run in study.runs]
    axes.plot(by_run[0].T[:, -60:], color="#d0d0d0", linewidth=0.7)
    means = [np.ma.masked_invalid(each).mean(axis=0).filled(np.nan) for each in by_run]
    _draw_lines(axes, "Selectivity (years in grey)", study.inputs.catches.ages, means)
    axes.set(xlabel="Age", ylabel="F over the year's largest", ylim=(0, 1.05))


def _draw_check(study: Study, axes: Axes) -> None:
    """How far the calculator is from the reference, in each year's worst cell."""
    from matplotlib.ticker import FuncFormatter, NullLocator

    axis, labels = study.inputs.catches.timeline
    differences = np.abs([run.difference for run in study.runs])  # by run, F or N, row and column
    others = (0, 2) if study.inputs.catches.one_cohort else (0, 3)
    f, n = np.maximum(np.fmax.reduce(differences, axis=others), _SMALLEST_DRAWN)
    axes.plot(f, "o", color="#333333", markersize=6, label="F")
    axes.plot(n, "s", color="#333333", markerfacecolor="none", markersize=7, label="N (relative)")
    axes.axhline(study.runs[0].tolerance, color="#777777", linestyle="--", linewidth=1.4, label="tolerance")
    verdict = "agrees" if study.agrees else "DISAGREES"
    axes.set_title(f"The {study.runs[0].listing.model.name} against the reference: it {verdict}")
    axes.set(yscale="log", xlabel=axis.capitalize(), ylabel="Largest difference")
    axes.set_ylim(top=axes.get_ylim()[1] * 30)
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:.0e}"))
    axes.yaxis.set_minor_locator(NullLocator())
    axes.legend(loc="upper right", ncols=3, frameon=False, borderaxespad=0)
    _label_periods(axes, labels, 10)


def _draw_lines(axes: Axes, title: str, names: Sequence[Name], lines: Sequence[Floats]) -> None:
    from matplotlib.ticker import FuncFormatter

    for values, colour in zip(lines, _COLOURS, strict=False):
        axes.plot(values, color=colour, marker="o" if len(names) <= _MOST_MARKED else "", markersize=5)
    axes.set_title(title)
    axes.set_ylim(bottom=0)
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.9g}"))
    _label_periods(axes, names, 10 if len(str(names[-1])) < 3 else 4)


def _label_periods(axes: Axes, names: Sequence[Name], most: int) -> None:
    """Label at most so many places along the bottom, at round years where they are numbers."""
    every = next(step for step in (1, 2, 5, 10, 20, 50, 100, 200, 500) if len(names) <= step * (most + 1))
    first = -names[0] % every if isinstance(names[0], int) else 0
    places = range(first, len(names), every)
    axes.set_xticks(places, [visible(str(names[place]))[:12] for place in places])
