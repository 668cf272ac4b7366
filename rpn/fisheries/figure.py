"""A study as one picture, for a slide.

matplotlib is an optional extra and slow to load, so it is imported only when a figure is drawn.
"""

from __future__ import annotations

import io
import textwrap
import warnings
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rpn.errors import RpnError
from rpn.extras import missing_extra
from rpn.file_kinds import FileKind
from rpn.files import check_replaceable, write_atomically
from rpn.fisheries.analysis.selectivity import recent_shares, shares
from rpn.fisheries.analysis.study import Study
from rpn.fisheries.arrays import Estimates, Floats
from rpn.fisheries.files.table import Name
from rpn.text import visible

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure, SubFigure

    from rpn.fisheries.analysis.comparison import Analysis

_FORMATS = ("png", "svg", "pdf")
# The first six are Okabe and Ito's, which colour-blind readers can tell apart. Black is kept for the truth.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#999999", "#882255", "#999933")
_TRUTH_STYLE: dict[str, Any] = {"color": "black", "linestyle": (0, (3, 2)), "linewidth": 2, "zorder": 3}
_POPE_STYLE: dict[str, Any] = {"linestyle": "", "marker": "s", "markersize": 9, "markerfacecolor": "none"}
_GUESS_STYLE: dict[str, Any] = {"linestyle": "", "marker": "x", "markersize": 10, "markeredgewidth": 2, "zorder": 4}
_MATPLOTLIB_SETTINGS = {
    "font.size": 13,
    "axes.titlesize": 15,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "grid.color": "#e6e6e6",
    "lines.linewidth": 2.4,
    "text.parse_math": False,  # Otherwise dollar signs in a title would start a formula.
    "figure.constrained_layout.h_pad": 0.1,
    "figure.constrained_layout.w_pad": 0.12,
    "svg.fonttype": "none",
}
_MOST_MARKED = 16  # A line with more points than this is drawn without markers.
_TITLE_WIDTH = 75  # characters


def check_figure(path: Path) -> None:
    """Raise RpnError, before any work is done, if a figure cannot be saved here."""
    if path.suffix.lower()[1:] not in _FORMATS:
        raise RpnError(f"--figure: the name {path} must end in .png, .svg or .pdf")
    if not find_spec("matplotlib"):
        raise missing_extra("--figure", "plot")
    check_replaceable(path, FileKind.FIGURE)


def save_figure(study: Study, path: Path, pope: bool = False) -> None:
    """Draw the study, with Pope's approximation if that is wanted, in the format that the path's suffix names."""
    import matplotlib.style

    data = io.BytesIO()
    with matplotlib.style.context(["default", _MATPLOTLIB_SETTINGS]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # A title may have letters that the font lacks.
        _figure(study, pope).savefig(data, format=path.suffix.lower()[1:], dpi=144)
    write_atomically(path, data.getvalue(), FileKind.FIGURE)


def _figure(study: Study, pope: bool) -> Figure:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(40 / 3, 7.5), layout="constrained")
    figure.suptitle(_title(study), fontsize=19, fontweight="bold")
    rows = figure.add_gridspec(2, 1, height_ratios=(24, 1))
    drawing, footer = figure.add_subfigure(rows[0]), figure.add_subfigure(rows[1])
    # Each letter of a mosaic is a panel: A to C are series, D is selectivity, and E is Pope's error.
    if study.summariser:
        axes = drawing.subplot_mosaic("AABBCC;DDDEEE" if pope else "AB;CD")
        _draw_series(study, [axes[key] for key in "ABC"], pope)
        _draw_selectivity(study, axes["D"])
    else:
        axes = drawing.subplot_mosaic("ABE" if pope else "AB")
        _draw_series(study, [axes[key] for key in "AB"], pope)
    if pope:
        _draw_popes_error(study, axes["E"])
    _add_legend(study, drawing, pope)
    verdict = f"The {study.runs[0].listing.model.name}'s results. {study.verdict_sentences()[0]}"
    footer.text(
        0.5, 0.5, visible(verdict), ha="center", va="center", color="#555555" if study.agrees else "#C00000", size=12
    )
    return figure


def _title(study: Study) -> str:
    title = study.inputs.title
    if title == study.inputs.part.whole.name:
        title = Path(title).name  # A file's folders are of no interest on a slide.
    return textwrap.fill(visible(title[: 3 * _TITLE_WIDTH]), _TITLE_WIDTH, max_lines=2, placeholder=" …")


def _series(study: Study, estimates: Estimates, run: Analysis) -> dict[str, Floats]:
    """The lines to draw for these estimates, by their titles.

    Where an input such as the weights is absent, the nearest series that does not need it is drawn instead.
    """
    if not study.summariser:
        return {"Fishing mortality, F": estimates.f[0], "Numbers, N": estimates.n[0]}
    titles, summary, trend = study.summariser.titles, study.summariser.of(estimates), run.trend(estimates)
    series = {titles["recruits"]: summary.recruits}
    series |= {titles["fbar"]: summary.fbar} if "fbar" in titles else {"Mean F (all ages)": trend.f}
    if "ssb" in titles:
        return series | {titles["ssb"]: summary.ssb}
    return series | ({titles["biomass"]: summary.biomass} if "biomass" in titles else {"Total numbers": trend.n})


def _draw_series(study: Study, panels: Sequence[Axes], pope: bool) -> None:
    first = study.runs[0]
    axis, names = first.plan.timeline()
    lines = [
        (run.calculator, run, _line_style(colour, names)) for run, colour in zip(study.runs, _COLOURS, strict=False)
    ]
    if pope:
        lines += [(run.pope, run, _POPE_STYLE | {"color": style["color"]}) for _, run, style in lines]
    if study.inputs.truth:
        lines.append((study.inputs.truth, first, _TRUTH_STYLE))
    for estimates, run, style in lines:
        for axes, (title, values) in zip(panels, _series(study, estimates, run).items(), strict=True):
            axes.plot(values, **style)
            axes.set_title(title)
    for axes in panels:
        axes.set_ylim(0, axes.get_ylim()[1])
        axes.yaxis.set_major_formatter(lambda value, _: f"{value:,.9g}")
        _label_periods(axes, names, most=5)
        if not study.summariser:
            axes.set_xlabel(axis.capitalize())


def _draw_selectivity(study: Study, axes: Axes) -> None:
    """Draw each age's share of F in recent years, and the share that the last year's guess gives it."""
    first = study.runs[0]
    names = [first.plan.age_label(column) for column in range(first.plan.catch.shape[1])]
    for run, colour in zip(study.runs, _COLOURS, strict=False):
        axes.plot(recent_shares(run.calculator.f), **_line_style(colour, names))
    if study.inputs.truth:
        axes.plot(recent_shares(study.inputs.truth.f), **_TRUTH_STYLE)
    year = visible(str(first.plan.catches.years[-1]))
    axes.plot(shares(first.calculator.f[-1]), color="#444444", label=f"the guess for {year}", **_GUESS_STYLE)
    axes.legend(loc="best")
    axes.set_title("Selectivity in recent years")
    axes.set(xlabel="Age", ylabel="F over the largest", ylim=(0, 1.08))
    _label_periods(axes, names, most=15)


def _draw_popes_error(study: Study, axes: Axes) -> None:
    axis, names = study.runs[0].plan.timeline()
    for run, colour in zip(study.runs, _COLOURS, strict=False):
        popes, exact = (run.yearly(each).n if study.summariser else each.n[0] for each in (run.pope, run.reference))
        axes.plot(100 * (popes / exact - 1), **_line_style(colour, names))
    axes.axhline(0, color="#777777", linewidth=1)
    axes.set_title(f"Pope's error in {'total ' if study.summariser else ''}N")
    axes.set_xlabel(axis.capitalize())
    axes.yaxis.set_major_formatter(lambda value, _: f"{value:zg}%")
    _label_periods(axes, names, most=5)


def _add_legend(study: Study, figure: SubFigure, pope: bool) -> None:
    from matplotlib.lines import Line2D

    styles: dict[str, dict[str, Any]] = {
        study.label(run) or "estimate": {"color": colour} for run, colour in zip(study.runs, _COLOURS, strict=False)
    }
    if pope:
        styles["Pope's approximation"] = _POPE_STYLE | {"color": "#444444"}
    if study.inputs.truth:
        styles["the truth"] = _TRUTH_STYLE
    if len(styles) > 1:
        handles = [Line2D([], [], label=label, **style) for label, style in styles.items()]
        figure.legend(handles=handles, loc="outside lower center", ncols=5 if len(styles) == 5 else 4, frameon=False)


def _line_style(colour: str, names: Sequence[Name]) -> dict[str, Any]:
    return {"color": colour, "marker": "o" if len(names) <= _MOST_MARKED else "", "markersize": 5}


def _label_periods(axes: Axes, names: Sequence[Name], most: int) -> None:
    """Label about `most` places along the bottom, or at least ten if the labels are short.

    Years are labelled at round numbers. Other labels count back from the last, which may be a plus group.
    """
    if len(str(names[-1])) < 4:
        most = max(most, 10)
    interval = next(step for step in (1, 2, 5, 10, 20, 50, 100, 200, 500) if len(names) <= step * (most + 1))
    if isinstance(names[0], int) and isinstance(names[-1], int):
        first = -names[0] % interval  # where the first multiple of the interval is
    else:
        first = (len(names) - 1) % interval
    places = range(first, len(names), interval)
    axes.set_xticks(places, [visible(str(names[place]))[:12] for place in places])
