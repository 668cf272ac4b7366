"""The meaning of each word and sign that a screen shows."""

from functools import lru_cache
from typing import NamedTuple

from rpn.listing.structure import short_name
from rpn.text import visible
from rpn.workspace.document import Document


class Term(NamedTuple):
    name: str
    meaning: str
    short: str = ""  # a word or two, for a legend on one line


class TermGroup(NamedTuple):
    heading: str
    terms: tuple[Term, ...]


LEGEND = (
    Term("N", "fish alive as a year starts", "fish"),
    Term("F", "rate of death by fishing", "fishing"),
    Term("M", "rate of death by other causes", "other deaths"),
    Term("Z", "F + M, the total rate", "F+M"),
)
_FISHERIES = (
    *LEGEND,
    Term("C, catch", "fish caught during a year"),
    Term("r", "survivors at the end of the year, for each fish caught in it"),
    Term("cohort", "all the fish that were born in one year, followed as they age"),
    Term("t, T", "a period, usually a year. T is the last one, where the work starts"),
    Term("terminal F", "the F that is assumed for the last period, since nothing later can give it"),
    Term("f(F)", "Equation 4 of Mesnil's paper: the catch equation, arranged to be zero at the right F"),
    Term("Newton's method", "improves a guess by following the curve's tangent down to zero"),
    Term("iteration", "one such improvement"),
    Term("F₀, F₁, …", "the starting guess at F, and the guess after each iteration"),
    Term("tol", "the tolerance: the program stops when an iteration moves F by less"),
    Term("true root", "the F that the catch implies"),
    Term("absurd root", "F = −M, which also makes f zero, but would mean that fishing adds fish"),
    Term("check", "the same number found without the calculator. Digits that differ are underlined"),
)
_CALCULATOR = (
    Term(
        "X, Y, Z, T",
        "the stack, where numbers wait. The display shows X. They are in lower case if a register has such a name",
    ),
    Term("LAST x, Lx", "the X that the latest calculation used"),
    Term("R0, R1, …", "the registers, which STO fills and RCL reads. A star marks one that has just changed"),
    Term("r·F + Z", "a formula beside the stack says how that number was made"),
    Term("F₋₁", "in a formula, what the register F held before its latest change; F₋₂ is the value before that"),
    Term("PRGM, RUN", "with the switch at PRGM, keys are stored as steps. At RUN they act"),
    Term("FIX 2, DEG", "the display's decimal places, and the unit of angles"),
    Term("▶, ●", "in the program, the step that runs next, and a breakpoint, where a run halts"),
    Term("keycodes", "the numbers that PRGM mode shows for a step: each key's row and column, or its digit"),
    Term("halted", "the program stands part-way through a run, and can go on"),
    Term("speed", "full is as fast as possible, original is the real calculator's, and slow shows each step"),
)


@lru_cache(maxsize=256)
def terms_of(document: Document, *, has_plots: bool) -> tuple[TermGroup, ...]:
    groups = (
        TermGroup("The fish and the method", _FISHERIES if has_plots else ()),
        TermGroup("This program", _own_terms(document)),
        TermGroup("The calculator", _CALCULATOR),
    )
    return tuple(group for group in groups if group.terms)


def _own_terms(document: Document) -> tuple[Term, ...]:
    """What the listing says of its registers, and what is special about Mesnil's."""
    listing, terms = document.listing, []
    if document.bundled and any("†" in step.comment for step in listing.steps):
        terms.append(
            Term("†", "a step that is lost or illegible in the scan of the paper, and was restored from its equations")
        )
    start = listing.cohort.get("start")
    if start and " GTO " in start.text and listing.model.jumps_by_number:
        step = start.text.partition(" GTO ")[2].split()[0]
        terms.append(
            Term(
                f"step {visible(step)}",
                "where the work starts: the part for the last period is at the end of the listing",
            )
        )
    for address, entry in listing.registers.items():
        if (name := short_name(entry.text)) != entry.text:
            meaning = entry.text.removeprefix(name).lstrip(",:— \t")
            terms.append(Term(visible(f"{listing.model.register_label(address)}, {name}"), visible(meaning)))
    return tuple(terms)
