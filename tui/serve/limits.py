"""How much of the teacher's computer a class may use."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Limits:
    """`sessions` is for the whole class. The others are for each session."""

    sessions: int = 40
    idle_minutes: float = 45
    columns: int = 300
    rows: int = 100
    message_characters: int = 50_000
    steps_per_second: int = 2_000
    megabytes: int = 500
