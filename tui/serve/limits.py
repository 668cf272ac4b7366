"""How much of the teacher's computer a class may use."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Limits:
    """A session is one browser tab and its keypad. `sessions` limits the whole class; the rest limit each session."""

    sessions: int = 40
    idle_minutes: float = 45
    columns: int = 300
    rows: int = 100
    message_characters: int = 50_000
    steps_per_second: int = 2_000
    megabytes: int = 500
