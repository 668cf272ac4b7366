"""Run `rpn cohort` on a folder of real catch files, and compare with the answers that lie beside them.

    python tests/outside/check_catches.py FOLDER

NAME.answer.json gives the shape, total and some cells of the catch file NAME.*; NAME.vpa-key.json gives a published
assessment's assumptions, F and N. Each file must also run on the calculator and agree with the reference.
"""

import json
import math
import sys
from pathlib import Path

from click.testing import CliRunner

from rpn.cli import main

F_PRINTED_TO = 6e-6  # five decimals
N_WITHIN = 1e-4


class RunError(Exception):
    pass


def cohort(path, *flags):
    result = CliRunner().invoke(main, ["cohort", str(path), *flags, "--format", "json"], catch_exceptions=False)
    if result.exit_code:
        raise RunError(f"exit status {result.exit_code}: {result.stderr.strip()}")
    return json.loads(result.stdout)


def check_answer(path):
    answer, stem = json.loads(path.read_text(encoding="utf-8")), path.name.removesuffix(".answer.json")
    (data,) = (file for file in path.parent.iterdir() if file.stem == stem)
    result = cohort(data, "--m", "0.2", "--terminal-f", "0.3")
    catches = {(cell["year"], cell["age"]): cell["catch"] for cell in result["cells"]}
    years, ages = ([min(labels), max(labels)] for labels in zip(*catches, strict=True))
    for what, found, wanted in (
        ("years", years, answer["years"]),
        ("ages", ages, answer["ages"]),
        ("plus group", result["plus_group"], bool(answer["plus_group"])),
        *((f"{year} age {age}", catches.get((year, age)), catch) for year, age, catch in answer["cells"]),
    ):
        if found != wanted:
            yield f"{what}: {found}, not {wanted}"
    total = math.fsum(filter(None, catches.values()))
    if not math.isclose(total, answer["total"], rel_tol=1e-9):
        yield f"total: {total}, not {answer['total']}"


def check_assessment(path):
    key = json.loads(path.read_text(encoding="utf-8"))
    result = cohort(
        path.parent / key["catches"],
        *("--m", str(key["m"]), "--plus-group" if key["plus_group"] else "--no-plus-group"),
        *("--terminal-f", ",".join(map(str, key["terminal_f_last_year"]))),
        *("--oldest-f", ",".join(map(str, key["terminal_f_oldest_true_age"]))),
    )
    if len(result["cells"]) != sum(map(len, key["f"])):
        yield f"{len(result['cells'])} cells"
    for cell in result["cells"]:
        f, n = (key[name][cell["year"] - key["years"][0]][cell["age"] - key["ages"][0]] for name in "fn")
        # An N that comes straight from a small terminal F is only as good as that F's few printed digits.
        n_within = max(N_WITHIN, F_PRINTED_TO / f if cell["year"] == key["years"][1] else 0)
        if not (abs(cell["f"] - f) <= F_PRINTED_TO and abs(cell["n"] / n - 1) <= n_within):
            yield f"{cell['year']} age {cell['age']}: F {cell['f']} and N {cell['n']}, not {f} and {n}"


def check(folder):
    jobs = [(path, check_answer) for path in sorted(folder.glob("*.answer.json"))]
    jobs += [(path, check_assessment) for path in sorted(folder.glob("*.vpa-key.json"))]
    failed = 0
    for path, job in jobs:
        try:
            differences = list(job(path))
        except RunError as error:
            differences = [str(error)]
        failed += bool(differences)
        for difference in differences:
            print(f"{path.name}: {difference}")
    print(f"{len(jobs) - failed} of {len(jobs)} answers in {folder} match")
    return 1 if failed or not jobs else 0


if __name__ == "__main__":
    sys.exit(check(Path(sys.argv[1])) if len(sys.argv) == 2 else __doc__)
