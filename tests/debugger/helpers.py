from rpn.debugger import Debugger
from rpn.debugger.symbols import Symbols
from rpn.machine import Machine, find_model
from rpn.machine.keystrokes import read_keys


def debugger_with(program="", model="HP-25"):
    """A debugger at the top of a program that is given as instruction names between commas."""
    machine = Machine(find_model(model))
    machine.load([machine.model.instructions[name] for name in filter(None, program.split(", "))])
    return Debugger(machine, [Symbols(machine.model)])


def press(debugger, keys):
    for stroke in read_keys(keys, debugger.machine.model):
        for face in stroke.after(debugger.state.pending):
            debugger.key(face)
            debugger.finish(1000)
