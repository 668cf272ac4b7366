"""Putting the page, its Python and what it offers into one HTML file."""

import json
from base64 import b64encode
from pathlib import Path

from rpn.file_kinds import PAGE_MARK
from rpn.plain_records import to_plain
from rpn.web.bridge import Offering
from rpn.web.page import whole_page
from rpn.web.publishing.archive import WORKER_MODULE, archive_for
from rpn.web.publishing.runtime import FILES
from rpn.web.publishing.texts import as_text, from_text


def published_page(offering: Offering, runtime_address: str) -> bytes:
    text = as_text(offering)
    connection = {  # `WorkerConnection`, in static/worker-link.js
        "kind": "worker",
        "script": Path(__file__).with_name("worker.js").read_text(encoding="utf-8"),
        "runtime": runtime_address,
        "runtime_files": FILES,
        "archive": b64encode(archive_for(offering)).decode(),
        "module": WORKER_MODULE,
        "offering": json.dumps(to_plain(text)),
    }
    # The first view is drawn from the texts, so a handout that the reader's browser could not read fails here.
    doctype, _, rest = whole_page(from_text(text), connection).partition("\n")
    comment = f"<!-- {PAGE_MARK}. Its `archive` is a zip file of free software, with the licences. -->"
    return f"{doctype}\n{comment}\n{rest}".encode(errors="replace")
