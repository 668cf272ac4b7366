"""Files modelled on public ones that are easy to misread. `samples/cases.jsonl` has their model-labelled answers."""

import csv
import json
import re
from pathlib import Path

import pytest

from tests.cli.test_keys_and_run import rpn

SAMPLES = Path(__file__).parent / "samples"
CASES = [json.loads(line) for line in (SAMPLES / "cases.jsonl").read_text().splitlines()]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["run"][1])
def test_a_sample_is_read_rightly_or_refused_with_its_cause(case, monkeypatch):
    monkeypatch.chdir(SAMPLES)
    result = rpn(*case["run"])
    message = re.sub(r"\S+\.(csv|xlsx|txt|dat)", "FILE", result.stderr)
    if "refused" in case:
        assert (result.exit_code, bool(re.search(case["refused"], message, re.IGNORECASE))) == (2, True), message
        return
    assert result.exit_code == 0, message
    assert re.search(case.get("stdout", ""), result.stdout, re.MULTILINE)
    assert re.search(case.get("stderr", ""), message, re.IGNORECASE)
    if "total" not in case:
        return
    rows = [row for row in csv.DictReader(result.stdout.splitlines()) if row["catch"]]
    read = {(int(row["year"][:4]), int(row["age"])): float(row["catch"]) for row in rows}
    assert sum(read.values()) == case["total"], message
    assert f"total catch {case['total']}." in message
    assert [[year, age, read[year, age]] for year, age, _ in case.get("cells", [])] == case.get("cells", [])
