"""A study as CSV or JSON, for programs."""

import math
from collections.abc import Iterable, Iterator

from rpn.cli.output import significant
from rpn.fisheries.analysis.comparison import Analysis, CellResult
from rpn.fisheries.analysis.study import Study
from rpn.fisheries.files import Table
from rpn.fisheries.plan import Place
from rpn.fisheries.rates import Rate


def csv_table(study: Study, *, summary: bool, pope: bool) -> tuple[list[str], Iterable[list[object]]]:
    """The headings and the rows. Several runs follow one another, and the last columns say which a row is from."""
    fields = _summary_fields(study, pope) if summary else _cell_fields(pope)

    def rows(run: Analysis) -> Iterator[list[object]]:
        which_run = study.compared_values(run)
        if summary:
            return ([*row, *which_run] for row in _summary_rows(study, run, pope))
        return ([*_csv_cell_row(run, place, result, fields), *which_run] for place, result in run.results())

    compared = [name.lower().replace(" ", "_") for name in study.compared]
    return [*fields, *compared], (row for run in study.runs for row in rows(run))


def document(study: Study, *, summary: bool, pope: bool) -> dict[str, object]:
    """The settings and the first run. With several runs, `runs` has them all and `agrees` is about them all."""
    first, read = study.runs[0], study.inputs.part.whole
    runs = [_run_document(study, run, summary=summary, pope=pope) for run in study.runs]
    whole: dict[str, object] = {
        "title": study.inputs.title,
        "read": {"file": read.name, **read.origin._asdict(), **_extent(read)},
        "used": _extent(study.inputs.catches),
        "program": first.listing.name,
        "model": first.listing.model.name,
        "tolerance": first.tolerance,
        "complete": first.plan.assumptions.complete,
        "plus_group": first.plan.plus_group,
        "alpha": first.plan.assumptions.alpha,
        "selectivity": _setting(first.plan.assumptions.selectivity),
        "notes": study.notes(),
        **runs[0],
        "agrees": study.agrees,
    }
    return whole | {"runs": runs} if len(runs) > 1 else whole


def _setting(rate: Rate | None) -> object:
    return rate.name if isinstance(rate, Table) else rate


def _extent(catches: Table) -> dict[str, object]:
    return {
        "years": catches.years[:1] + catches.years[-1:],
        "ages": catches.ages[:1] + catches.ages[-1:],
        "total_catch": catches.total,
    }


def _run_document(study: Study, run: Analysis, *, summary: bool, pope: bool) -> dict[str, object]:
    f_difference, n_difference = run.difference.largest()
    fields = _cell_fields(pope)
    whole: dict[str, object] = {
        "terminal_f": _setting(run.plan.assumptions.terminal_f),
        "m": _setting(run.plan.assumptions.m),
        "agrees": run.agrees,
        "verdict": run.verdict,
        "solved": run.solved_count,
        "keyed_in": run.keyed_in_count,
        "largest_f_difference": f_difference,
        "largest_n_difference": n_difference,
        "cells": [
            {field: getattr(cell, field) for field in fields} | {"m": run.plan.m[place]}
            for place, cell in run.results()
        ],
    }
    if summary:
        names = _summary_fields(study, pope)
        whole["summary"] = [dict(zip(names, row, strict=True)) for row in _summary_rows(study, run, pope)]
    return whole


def _cell_fields(pope: bool) -> list[str]:
    return [field for field in CellResult._fields if pope or not field.endswith("_pope")]


def _summary_fields(study: Study, pope: bool) -> list[str]:
    return ["year", *study.summary_columns(study.runs[0], pope)]


def _summary_rows(study: Study, run: Analysis, pope: bool) -> Iterator[list[object]]:
    columns = study.summary_columns(run, pope).values()
    for row, year in enumerate(run.plan.catches.years):
        yield [year, *(float(column[row]) for column in columns)]


def _csv_cell_row(run: Analysis, place: Place, result: CellResult, fields: list[str]) -> list[object]:
    """One cell's fields for CSV. An input keeps its own digits, a result gets ten, and a difference two."""
    shown: dict[str, object] = {
        "catch": "" if math.isnan(result.catch) else f"{result.catch:.15g}",
        "f_difference": significant(result.f_difference, 2),
        "n_difference": significant(result.n_difference, 2),
    }
    if run.plan.is_assumed(place) and not math.isnan(result.f):
        shown |= dict.fromkeys(("f", "f_reference", "f_pope"), f"{result.f:.10g}")
    values = result._asdict() | shown
    return [values[field] for field in fields]
