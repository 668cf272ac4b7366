"""One browser tab's workspace, which a hello can replace with a new one."""

from collections.abc import Callable
from functools import partial

from rpn.plain_records import DamagedRecordError
from rpn.web.bridge import Bridge, Hello, Offering, read_hello
from rpn.workspace.surroundings import Clock, RunApart, run_at_once


def hello_in(text: str) -> Hello | None:
    """The hello that this message is, or None if it is anything else."""
    try:
        return read_hello(text)
    except DamagedRecordError:
        return None


class Tab:
    def __init__(self, offering: Offering, clock: Clock, run_apart: RunApart = run_at_once) -> None:
        self._offering = offering
        self._timers = _Timers(clock, run_apart)
        self.bridge: Bridge | None = None

    def greet(self, hello: Hello, post: Callable[[str], None]) -> None:
        """Answer a hello: from the present workspace if it names the same run, and otherwise from a new one."""
        if not self.bridge or self.bridge.run != hello.run:
            self._timers.cancel_all()
            self.bridge = Bridge(self._offering, hello, self._timers, self._timers.run_apart)
        self.bridge.connect(post)

    def close(self) -> None:
        """Send the page its latest work to keep, and stop all that runs by itself."""
        if self.bridge:
            self.bridge.workspace.close()
        self._timers.cancel_all()
        self.bridge = None


class _Timers:
    """A clock whose waiting calls can all be dropped, so that a workspace which is given up never goes on again."""

    def __init__(self, clock: Clock, run_apart: RunApart) -> None:
        self._clock, self._run_apart = clock, run_apart
        self._generation = 0

    def time(self) -> float:
        return self._clock.time()

    def call_later(self, delay: float, callback: Callable[[], object], /) -> None:
        self._clock.call_later(delay, partial(self._call, self._generation, callback))

    def run_apart(self, job: Callable[[], None], then: Callable[[], None]) -> None:
        self._run_apart(partial(self._call, self._generation, job), partial(self._call, self._generation, then))

    def cancel_all(self) -> None:
        self._generation += 1

    def _call(self, generation: int, callback: Callable[[], object]) -> None:
        if generation == self._generation:
            callback()
