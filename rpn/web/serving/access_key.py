"""The random key in the class's address, and the delay that makes guessing it useless."""

import asyncio
import secrets
from weakref import WeakValueDictionary

# Nothing that is mistaken for something else on a board: no 0 or o, 1 or i or l, 2 or z, 5 or s, 9 or g or q, u or v.
ALPHABET = "34678abcdefhjkmnprtwxy"
LENGTH = 9
WRONG_GUESS_SECONDS = 1.0
LONGEST_WAIT_SECONDS = 5.0


class TooManyGuessesError(Exception):
    """So many wrong keys have come from this computer that its next key was not looked at."""


class AccessKey:
    def __init__(self) -> None:
        self._characters = "".join(secrets.choice(ALPHABET) for _ in range(LENGTH))
        self._turns: WeakValueDictionary[str, asyncio.Lock] = WeakValueDictionary()

    def __str__(self) -> str:
        return "-".join(self._characters[start : start + 3] for start in range(0, LENGTH, 3))

    async def accepts(self, guess: str, client: str) -> bool:
        """Check a key from the computer at the address `client`. Capitals, hyphens and blanks do not matter.

        One computer's keys are checked in turn, and a wrong one delays the next. If the right key skipped the queue, a
        guesser could send thousands at once and watch for the quick answer.
        """
        turn = self._turns.setdefault(client, asyncio.Lock())
        try:
            async with asyncio.timeout(LONGEST_WAIT_SECONDS):
                await turn.acquire()
        except TimeoutError:
            raise TooManyGuessesError from None
        try:
            typed = guess.lower().replace("-", "").replace(" ", "").encode(errors="replace")
            if secrets.compare_digest(typed, self._characters.encode()):
                return True
            await asyncio.sleep(WRONG_GUESS_SECONDS)
            return False
        finally:
            turn.release()
