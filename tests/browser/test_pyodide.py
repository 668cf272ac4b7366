"""A published page's Python on Pyodide, and the link to it. The page's own script is left out of these tests."""

import json
import shutil
from base64 import b64encode
from pathlib import Path

import pytest

from rpn.web.publishing.archive import files_of, imported_modules, zipped
from rpn.web.publishing.runtime import VERSION
from tests.machine.test_recordings import RECORDED_MODELS, RECORDINGS, cases

CASES_FROM_EACH_FILE = 25
LINK = """async () => {
    const { connectWorker } = await import("worker-link.js");
    const { connection } = JSON.parse(document.getElementById("setup").textContent);
    window.heard = { fractions: [], view: {}, keep: {}, notices: [] };
    return new Promise((resolve) => {
        window.link = connectWorker(connection, {
            progress: (_text, fraction) => heard.fractions.push(fraction),
            opened: () => resolve("opened"),
            failed: resolve,
            received(text) {
                const { view, keep, notices = [], ...rest } = JSON.parse(text);
                Object.assign(heard.view, view);
                Object.assign(heard.keep, keep);
                heard.notices.push(...notices);
                Object.assign(heard, rest);
            },
        });
    });
}"""


@pytest.fixture
def connect(new_page, tmp_path):
    """Opens a page without its own script, and starts the link. Returns the tab, and "opened" or why it failed."""

    def connect_to(address):
        file = tmp_path / "site" / address.rpartition("/")[2]
        without_script = file.read_text(encoding="utf-8").replace('import "main.js";', "")
        file.write_text(without_script, encoding="utf-8")
        page = new_page()
        page.goto(address)
        return page, page.evaluate(LINK)

    return connect_to


def send(page, message):
    page.evaluate("(text) => link.send(text)", json.dumps(message))


def say_hello(page, run, records=()):
    send(page, {"hello": {"seat": "tab", "run": run, "records": list(records), "after": 0}})


def sees(page, display):
    page.wait_for_function("(text) => heard.view.calculator?.display === text", arg=display)


def test_a_sample_of_every_models_recordings_matches(new_page, runtime_address):
    files = files_of(imported_modules(["rpn.calculator"]))
    archive = zipped({**files, "replay.py": Path(__file__).with_name("replay.py").read_bytes()})
    page = new_page()
    page.goto(runtime_address)  # the host's list of its files, as a blank page
    version = page.evaluate(
        """async (archive) => {
            const pyodide = await (await import("./pyodide.mjs")).loadPyodide();
            pyodide.unpackArchive(Uint8Array.from(atob(archive), (each) => each.charCodeAt(0)), "zip");
            window.countMatches = pyodide.pyimport("replay").count_matches;
            return pyodide.version;
        }""",
        b64encode(archive).decode(),
    )
    assert version == VERSION
    for model in RECORDED_MODELS:
        sample = []
        for path in sorted(RECORDINGS.glob(f"{model.lower().replace('-', '')}/*.jsonl.xz")):
            keyed = [case for case in cases(path) if not any(keys.startswith("@") for keys, *_ in case["steps"])]
            sample += keyed[:: max(len(keyed) // CASES_FROM_EACH_FILE, 1)]
        matches = page.evaluate("([model, cases]) => countMatches(model, cases)", [model, json.dumps(sample)])
        assert (model, matches) == (model, len(sample))
        assert matches > 100


def test_a_hosted_page_runs_a_program_opens_files_and_restores_its_work(publish, connect):
    page, outcome = connect(publish("gcd-hp25"))
    assert outcome == "opened"
    fractions = page.evaluate("heard.fractions")
    assert (fractions == sorted(fractions), len(fractions) > 3, fractions[-1] < 1) == (True, True, True)
    say_hello(page, "first")
    send(page, {"n": 1, "do": ["keys", "1071 ENTER 462 R/S"]})
    page.wait_for_function("heard.kept === 1 && Number(heard.view.calculator.display) === 21")
    records = page.evaluate("Object.entries(heard.keep)")

    say_hello(page, "second")
    page.wait_for_function("Number(heard.view.calculator.display) === 0")
    in_shift_jis = "title: 平方根を求めるプログラムです。数を入れてから実行します\nmodel: HP-29C\nsqrt\n".encode(
        "cp932"
    )
    send(page, {"n": 1, "do": ["upload", "root.rpn", b64encode(in_shift_jis).decode()]})
    page.wait_for_function("heard.view.status.title.startsWith('平方根')")

    say_hello(page, "third", records)
    page.wait_for_function("Number(heard.view.calculator.display) === 21")


def test_a_file_starts_with_a_runtime_at_an_address(publish, connect, runtime_address):
    page, outcome = connect(publish("stack", runtime=runtime_address, as_file=True))
    assert outcome == "opened"
    say_hello(page, "first")
    send(page, {"n": 1, "do": ["key", "7"]})
    sees(page, "7.")


def test_a_file_with_a_runtime_folder_says_that_it_needs_a_web_site(publish, connect):
    assert "on a web site" in connect(publish(as_file=True))[1]


def test_a_runtime_that_is_missing_damaged_or_out_of_reach_is_explained(publish, connect, tmp_path):
    address, folder = publish(), tmp_path / "site/pyodide"
    (folder / "pyodide.asm.wasm").write_bytes(b"\0asm, but no more")
    assert "that file is damaged" in connect(address)[1]
    shutil.rmtree(folder)
    assert "the site answered 404" in connect(address)[1]
    # This host does not let other sites' pages fetch from it, which to a script is just like being offline.
    closed = address.rpartition("/")[0]
    assert "Check that you are online" in connect(publish(runtime=closed, as_file=True))[1]
