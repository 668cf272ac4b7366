"""The keypad's first frame, and a class of thirty in browsers."""

import asyncio
import fcntl
import os
import pty
import signal
import statistics
import struct
import sys
import termios
import time

EMPTY_APP = """
from textual.app import App
from textual.widgets import Static
class Empty(App):
    def compose(self): yield Static("drawn")
Empty().run()
"""
STUDENTS, SECONDS_BETWEEN_KEYS, KEYS_EACH = 30, 3, 6


def seconds_to_draw(command, text, folder):
    """From starting a command in a terminal of 120 by 40 until it has drawn this text."""
    start = time.perf_counter()
    child, terminal = pty.fork()
    if not child:
        fcntl.ioctl(0, termios.TIOCSWINSZ, struct.pack("4H", 40, 120, 0, 0))
        os.execve(command[0], command, {**os.environ, "TERM": "xterm-256color", "XDG_STATE_HOME": str(folder)})
    drawn = b""
    while text not in drawn:
        drawn += os.read(terminal, 65536)
    seconds = time.perf_counter() - start
    os.kill(child, signal.SIGKILL)
    os.waitpid(child, 0)
    os.close(terminal)
    return seconds


def first_frame(folder):
    keypad, empty = [sys.executable, "-m", "rpn"], [sys.executable, "-c", EMPTY_APP]
    return statistics.median(
        seconds_to_draw(keypad, b"fish were in the sea", folder) / seconds_to_draw(empty, b"drawn", folder)
        for _ in range(21)
    )


def classroom(folder):
    """The median time from key to screen in a class, over that of a lone student. It also prints their memory."""
    from tests.serve.conftest import served

    (folder / "loop.rpn").write_text("model: HP-25\nRCL 0\n1\n+\nSTO 0\nGTO 01")
    with served("loop.rpn", folder=folder) as (server, address):
        return asyncio.run(_class_over_lone(server, address))


async def _class_over_lone(server, address):
    import psutil
    from aiohttp import ClientSession

    from tests.serve.student import Student

    async def join():
        student = await Student.join(http, address, 120, 40)
        await student.sees("ready")
        return student

    async with ClientSession() as http:
        students = [await join()]
        lone = await _press_keys(students[0], 1)
        await students[0].type("\r")
        students += [await join() for _ in range(STUDENTS - 1)]
        await students.pop().type(" ")  # the endless loop
        stagger = SECONDS_BETWEEN_KEYS / len(students)
        times = await asyncio.gather(*(_press_keys(each, 1 + stagger * place) for place, each in enumerate(students)))
        keypads = psutil.Process(server.pid).children()
        megabytes = statistics.median(each.memory_full_info().uss for each in keypads) / 1e6
        print(f"{f'Each of {len(keypads)} sessions: megabytes of its own':50}{megabytes:7.0f}")
        return statistics.median(each for student in times for each in student) / statistics.median(lone)


async def _press_keys(student, delay):
    """The seconds until each of some digits is on the display."""
    times, due = [], time.perf_counter() + delay
    for count in range(1, KEYS_EACH + 1):
        await asyncio.sleep(due - time.perf_counter())
        start, due = time.perf_counter(), due + SECONDS_BETWEEN_KEYS
        await student.type("7")
        await student.sees(f"X {'7' * count}.")
        times.append(time.perf_counter() - start)
    return times
