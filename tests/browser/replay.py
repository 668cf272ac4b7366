"""Replays recorded cases. It is packed and run under Pyodide, so it imports only rpn."""

import json
from decimal import Decimal

from rpn.calculator import Calculator


def count_matches(model, cases_json):
    return sum(_matches(model, case) for case in json.loads(cases_json))


def _matches(model, case):
    calc = Calculator(model)
    for keys, display, *shown in case["steps"]:
        calc.press(keys)
        if calc.display != display or (shown and list(calc.shown) != shown[0]):
            return False
    registers = {str(address): value for address, value in enumerate(calc.registers) if value}
    recorded = {address: Decimal(value) for address, value in case["registers"].items()}
    return [*calc.stack, calc.last_x] == [*map(Decimal, [*case["stack"], case["last_x"]])] and registers == recorded
