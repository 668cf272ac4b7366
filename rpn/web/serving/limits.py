"""How much of the teacher's computer a class may use."""

from typing import NamedTuple

# What one student's workspace may use: see `Limits` in `rpn/workspace/surroundings.py`.
STEPS_PER_SECOND = 2_000
HISTORY = 1_000
TAPE_LINES = 200
UPLOAD_BYTES = 50_000

LONGEST_MESSAGE = 1_000_000  # characters. A hello is the longest, since it carries all of a student's saved work.
MESSAGES_PER_SECOND = 100
SHARE_OF_TIME = 0.2  # One tab's commands may take this much of the server's time.
MOST_UNSENT = 2_000_000  # characters that wait for a slow tab


class ClassLimits(NamedTuple):
    """The limits that the teacher can change."""

    sessions: int = 40
    idle_minutes: float = 45
