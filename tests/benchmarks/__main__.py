"""rpn's speed and memory, each as a ratio to something measured in the same run: `python -m tests.benchmarks`.

Needs the `benchmark` extra, and Linux or macOS. Exits 1 if a figure misses its target.
"""

import math
import os
import random
import statistics
import subprocess
import sys
import sysconfig
import tempfile
import time
from decimal import ROUND_HALF_UP, Decimal, localcontext
from functools import partial
from pathlib import Path

from tests.benchmarks.keypad import first_frame
from tests.benchmarks.reading import reading_growth
from tests.benchmarks.web import class_over_lone, megabytes_for_a_student, page_over_bare

RPN = str(Path(sysconfig.get_path("scripts")) / "rpn")
# x11-calc, a C simulator of the microcode, takes this many times as long as `in_bare_decimal` over the same work. It is
# the median of three runs side by side, which gave 10.3, 10.8 and 11.4.
PEER_OVER_BARE_DECIMAL = 10.8
M = 0.2


def seconds(work):
    start = time.process_time()
    work()
    return time.process_time() - start


def process(*command):
    """A command's processor time and peak memory."""
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        sys.exit(f"{' '.join(map(str, command))} exited with {child.returncode}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss


def median_ratio(above, below, rounds):
    """The two take turns, so that a busy spell slows both."""
    return statistics.median(above() / below() for _ in range(rounds))


def cohort(rng, ages, low=0.4, high=0.8):
    """Catches from youngest to oldest, the last F, and the survivors."""
    n, catches = rng.uniform(1e7, 1e8), []
    for _ in range(ages):
        f = rng.uniform(low, high)
        catches.append(round(n * f / (f + M) * -math.expm1(-f - M)))
        n *= math.exp(-f - M)
    return catches, round(f, 2), round(n)


def in_bare_decimal(cohorts):
    m, tolerance, sizes = Decimal(str(M)), Decimal("1e-4"), []
    with localcontext(prec=10, rounding=ROUND_HALF_UP):
        for catches, last_f, survivors in cohorts:
            f, n = Decimal(str(last_f)), Decimal(survivors)
            for catch in reversed(catches):
                r, change = n / catch, 1
                while change > tolerance:
                    z = f + m
                    better = ((r * f + z) * f + m) * (-z).exp() / ((r * f + z - r - 1) * (-z).exp() + r)
                    change, f = abs(better - f), better
                n *= (f + m).exp()
            sizes.append(n)
    return sizes


def on_the_calculator(cohorts):
    from rpn import Calculator

    calc, sizes = Calculator.from_listing("mesnil-hp25"), []
    calc.press(f"{M} STO 0 1e-4 STO 5")
    for catches, last_f, survivors in cohorts:
        calc.press(f"{last_f} STO 1 {survivors} STO 3")
        for catch in reversed(catches):
            calc.press(f"ENTER {catch} R/S R/S")
        sizes.append(calc.stack[0])
    return sizes


def program_speed(_):
    rng = random.Random(1)
    cohorts = [cohort(rng, 8) for _ in range(100)]
    for ours, bare in zip(on_the_calculator(cohorts), in_bare_decimal(cohorts), strict=True):
        assert math.isclose(ours, bare, rel_tol=1e-6)
    return PEER_OVER_BARE_DECIMAL * median_ratio(
        lambda: seconds(lambda: in_bare_decimal(cohorts)), lambda: seconds(lambda: on_the_calculator(cohorts)), 15
    )


def start_up(_):
    return median_ratio(
        lambda: process(RPN, "keys", "2 ENTER 3 +")[0], lambda: process(sys.executable, "-c", "pass")[0], 41
    )


def growth(folder, name, text, size, *command):
    small, large = folder / f"small-{name}", folder / f"large-{name}"
    small.write_text(text(size))
    large.write_text(text(10 * size))
    return median_ratio(lambda: process(RPN, *command, large)[0], lambda: process(RPN, *command, small)[0], 3)


def cohort_growth(folder):
    def table(years, ages=20):
        rng = random.Random(2)
        born = {year: cohort(rng, ages, 0.1, 0.4)[0] for year in range(-ages, years)}
        rows = [[1000 + year, *(born[year - age][age] for age in range(ages))] for year in range(years)]
        return "".join(",".join(map(str, row)) + "\n" for row in [["year", *range(ages)], *rows])

    return growth(folder, "stock.csv", table, 60, "cohort", "--m", str(M), "--terminal-f", "0.25")


def suite_growth(folder):
    def listing(tests):
        blocks = (f"test {n} squared\n    {n} R/S => {n * n}.00\n" for n in range(tests))
        return "model: HP-25\nx^2\nGTO 00\n" + "".join(blocks)

    return growth(folder, "squares.rpn", listing, 900, "test")


def marking_growth(folder):
    from rpn.lessons import read_lesson
    from tests.homework.helpers import handed_in

    worked = [
        " ".join(line.keys for line in page.question.answer) for page in read_lesson("cod").pages if page.question
    ]
    text = handed_in("cod", [f".2 STO 0 .6 STO 1 EEX 4 CHS STO 5 {keys}" for keys in worked], "NAME")
    for size in (30, 300):
        (folder / f"class-{size}").mkdir()
        for number in range(size):
            (folder / f"class-{size}" / f"{number}.txt").write_text(text.replace("NAME", f"Student {number}"))
    large, small = (partial(process, RPN, "mark", "cod", folder / f"class-{size}") for size in (300, 30))
    return median_ratio(lambda: large()[0], lambda: small()[0], 3)


def memory_growth(_):
    def peak(steps):
        countdown = f"[PRGM] 1 - x!=0 GTO 01 [RUN] GTO 00 {steps // 4} ENTER R/S"
        return process(RPN, "keys", countdown, "--max-steps", str(2 * steps))[1]

    return peak(10_000_000) / peak(1000)


def reference_speed(_):
    import numpy as np
    from scipy.optimize import brentq

    from rpn.fisheries.reference import fishing_mortality

    rng, count = np.random.default_rng(3), 1_000_000
    f, m = 10 ** rng.uniform(-3, 1, count), rng.uniform(0, 2, count)
    catch = f / (f + m) * np.expm1(f + m)  # for one survivor

    def excess(f, catch, m):
        return f / (f + m) * math.expm1(f + m) - catch

    def loop():
        return [brentq(excess, 1e-9, 20, pair, xtol=1e-15) for pair in zip(catch.tolist(), m.tolist(), strict=True)]

    assert np.allclose(fishing_mortality(catch, 1.0, m), f, rtol=1e-12, atol=0)
    return seconds(loop) / statistics.median(seconds(lambda: fishing_mortality(catch, 1.0, m)) for _ in range(3))


# Memory comes first: a child's peak starts from its parent's, which numpy and scipy would swell.
FIGURES = (
    ("Memory: ten million steps over a thousand", memory_growth, "at most", 1.02),
    ("`rpn keys` over `python -c pass`", start_up, "at most", 6),
    ("Mesnil's program: speed over the fastest peer's", program_speed, "at least", 3.5),
    ("`rpn cohort`: time for 600 years over 60", cohort_growth, "at most", 11),
    ("`rpn test`: time for 9,000 tests over 900", suite_growth, "at most", 11),
    ("`rpn mark`: time for 300 hand-ins over 30", marking_growth, "at most", 11),
    ("Reading: time for ten times the size, at worst", reading_growth, "at most", 20),
    ("The keypad's first frame over an empty app's", first_frame, "at most", 2),
    ("Key to view: 100 students over one", class_over_lone, "at most", 3),
    ("Megabytes for a student in a lesson", megabytes_for_a_student, "at most", 5),
    ("A published page's start over bare Pyodide's", page_over_bare, "at most", 1.5),
    ("The reference: speed over a brentq loop's", reference_speed, "at least", 30),
)


def main():
    missed = False
    with tempfile.TemporaryDirectory() as folder:
        for title, measure, side, target in FIGURES:
            ratio = measure(Path(folder))
            if ratio is None:
                continue
            met = ratio >= target if side == "at least" else ratio <= target
            print(f"{title:50}{ratio:7.2f}   {side} {target}{'' if met else '   MISSED'}", flush=True)
            missed |= not met
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
