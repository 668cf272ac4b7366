"""A pasted line, or one column of it, while it is being read."""

from dataclasses import dataclass, field

from rpn.importers.pasted.words import Line
from rpn.listing.draft import Name, Word, Words


@dataclass
class StepRow:
    line: Line
    words: Words  # those not yet accounted for; in the end, an unmarked comment or a mistake
    number: Word | None = None
    codes: Words = ()
    step_name: Word | None = None
    names: list[Name] = field(default_factory=list)
    possible_codes: Words = ()  # a comment such as `31`: it counts if the model has that keycode
    unreadable: bool = False
