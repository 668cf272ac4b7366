"""Driving a calculator a step at a time, forwards and back. It uses no files, screen or clock."""

from rpn.debugger.debugger import HISTORY, Debugger, Follower, Pause
from rpn.debugger.recorder import RecordingError, recorded_test
from rpn.debugger.script import Script, ScriptError

TapeError = RecordingError  # The first release had this name for it.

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
