"""The page's HTML, with all that it needs in order to draw the calculator before it has any Python to talk to."""

import html
import json
import re
from base64 import b64encode
from collections.abc import Mapping
from pathlib import Path
from string import Template

from rpn.plain_records import to_plain
from rpn.web.bridge import Bridge, Hello, Offering
from rpn.workspace.actions import GROUPS, key_name

STATIC_FOLDER = Path(__file__).parent / "static"
STYLE_SHEETS = ("page.css", "calculator.css", "panels.css", "print.css")
_FIRST_MODULE = "main.js"


def served_page(offering: Offering, static_path: str, connection: Mapping[str, object]) -> str:
    """A page that loads its styles and scripts from under this path, such as `/static`.

    `connection` is for the script that reaches the workspace: see `Setup` in `static/types.js`.
    """
    links = [f'<link rel="stylesheet" href="{static_path}/{name}">' for name in STYLE_SHEETS]
    script = f'<script type="module" src="{static_path}/{_FIRST_MODULE}"></script>'
    return _page(offering, connection, [*links, script])


def whole_page(offering: Offering, connection: Mapping[str, object]) -> str:
    """A page with its styles and scripts inside it."""
    styles = "\n".join(_static_text(name) for name in STYLE_SHEETS)
    # A module that comes from a data: address has no folder, so it imports the others by bare names from a map.
    modules = {
        path.name: data_address(re.sub(r'(?<=["])\./(?=[\w-]+\.js")', "", _static_text(path.name)))
        for path in sorted(STATIC_FOLDER.glob("*.js"))
    }
    import_map = f'<script type="importmap">{_json_in_html({"imports": modules})}</script>'
    script = f'<script type="module">import "{_FIRST_MODULE}";</script>'
    return _page(offering, connection, [f"<style>\n{styles}</style>", import_map, script])


def data_address(script: str) -> str:
    return f"data:text/javascript;base64,{b64encode(script.encode()).decode()}"


def _page(offering: Offering, connection: Mapping[str, object], head: list[str]) -> str:
    first_view = Bridge(offering, Hello("", "", (), 0), _StoppedClock()).workspace.view()
    groups = [
        {
            "heading": heading,
            "actions": [{**to_plain(action), "key_name": key_name(action.keys[0])} for action in actions],
        }
        for heading, actions in GROUPS.items()
    ]
    setup = {
        "connection": connection,
        "work_key": offering.work_key,
        "upload_bytes": offering.limits.upload_bytes,
        "groups": groups,
        "view": to_plain(first_view),
    }
    title = f"{offering.start.title} · rpn" if offering.start.title else "rpn"
    template = Template(_static_text("page.html"))
    return template.substitute(title=html.escape(title), head="\n".join(head), setup=_json_in_html(setup))


def _static_text(name: str) -> str:
    return (STATIC_FOLDER / name).read_text(encoding="utf-8")


def _json_in_html(value: object) -> str:
    """JSON that can stand inside a script element. With no `<` in it, a user's `</script>` or `<!--` stays text."""
    return json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")


class _StoppedClock:
    """The clock of a workspace that is only looked at."""

    def time(self) -> float:
        return 0

    def call_later(self, _delay: float, _callback: object, /) -> None:
        """Never call it."""
