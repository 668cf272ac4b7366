"""The keypad's first frame."""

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
