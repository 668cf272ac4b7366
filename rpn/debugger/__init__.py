"""Driving a calculator a step at a time, forwards and back, with its listing's file. No screen and no clock."""

from rpn.debugger.debugger import HISTORY, Debugger, Follower, Pause
from rpn.debugger.script import Script, ScriptError
from rpn.debugger.tape import TapeError, recorded_test

__all__ = ["HISTORY", "Debugger", "Follower", "Pause", "Script", "ScriptError", "TapeError", "recorded_test"]
