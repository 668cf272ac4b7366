"""Runs a published page's Python with nothing but its own archive and the standard library, as Pyodide does.

It is a script, whose arguments are the unpacked archive and the page's offering. It takes a list of commands on its
standard input, and prints the last view and question.
"""

import asyncio
import json
import pkgutil
import sys
from importlib import import_module


async def main(offering):
    for module in pkgutil.walk_packages([sys.path[0]]):
        if module.name.startswith("rpn."):
            import_module(module.name)
    heard = {"view": {}}

    def hear(text):
        message = json.loads(text)
        heard.update(message, view=heard["view"] | message.get("view", {}))

    receive = import_module("rpn.web.publishing.worker").start(offering, hear)
    receive(json.dumps({"hello": {"seat": "tab", "run": "first", "records": [], "after": 0}}))
    for number, command in enumerate(json.load(sys.stdin), 1):
        receive(json.dumps({"n": number, "do": command}))
    print(json.dumps(heard))


if __name__ == "__main__":
    sys.path.insert(0, sys.argv[1])
    asyncio.run(main(sys.argv[2]))
