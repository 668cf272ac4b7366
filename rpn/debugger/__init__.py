"""Driving a calculator a step at a time, forwards and back. No files, no screen and no clock."""

from rpn.debugger.debugger import HISTORY, Debugger, Follower, Pause
from rpn.debugger.recorder import RecordingError, recorded_test
from rpn.debugger.script import Script, ScriptError

TapeError = RecordingError  # its name in the first release

__all__ = [
    "HISTORY",
    "Debugger",
    "Follower",
    "Pause",
    "RecordingError",
    "Script",
    "ScriptError",
    "TapeError",
    "recorded_test",
]
