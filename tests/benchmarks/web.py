"""A class of a hundred on `rpn serve`, and the start of a published page."""

import asyncio
import statistics
import subprocess
import time

STUDENTS, LOOPING = 100, 5
SECONDS_BETWEEN_KEYS, KEYS_EACH = 3, 8
LESSON = "table-1"  # the largest, with Mesnil's program and all three plots
LOOP = "model: HP-25\nRCL 0\n1\n+\nSTO 0\nGTO 01"
BARE_PAGE = """<!doctype html><body><script type="module">
const { loadPyodide } = await import("./pyodide/pyodide.mjs");
(await loadPyodide()).runPython("1 + 1");
document.body.dataset.ready = "true";
</script>"""


def class_over_lone(_folder):
    """The median time from key to view in a class, over that of a lone student."""
    return _in_class(_class_over_lone)


def megabytes_for_a_student(_folder):
    """What the server grows by for each student who works through a lesson."""
    return _in_class(_megabytes_for_a_student)


def page_over_bare(folder):
    """The time until a published lesson takes keys, over that until a page with only Pyodide has run a line.

    None if Chromium or Pyodide is not installed.
    """
    import pytest

    try:
        return _page_over_bare(folder)
    except pytest.skip.Exception as missing:
        print(f"A published page's start is not measured: it {missing}")
        return None


def _page_over_bare(folder):
    from tests.browser.tools import launched_chromium, node_package
    from tests.web.commands import hosted, publish

    (folder / "bare.html").write_text(BARE_PAGE)
    publish(folder / "published.html", node_package("pyodide"), LESSON)
    with hosted(folder, is_like_cdn=True) as site, launched_chromium() as browser:

        def seconds(name):
            with browser.new_context() as first_visit:
                page = first_visit.new_page()
                start = time.perf_counter()
                page.goto(f"{site}/{name}.html", wait_until="commit")
                page.wait_for_function("document.body?.dataset.ready", polling=20, timeout=120_000)
                return time.perf_counter() - start

        return statistics.median(seconds("published") / seconds("bare") for _ in range(7))


def _in_class(measure):
    from aiohttp import ClientSession, TCPConnector

    from tests.web.commands import served
    from tests.web.student import Student

    async def run(server):
        async with ClientSession(connector=TCPConnector(limit=0)) as http:
            return await measure(server, lambda: Student.join(http, server.address))

    with served(LESSON, "--sessions", STUDENTS) as server:
        return asyncio.run(run(server))


async def _class_over_lone(_server, join):
    first = await join()
    lone = await _press_keys(first, 1)
    students = [first, *[await join() for _ in range(STUDENTS - LOOPING - 1)]]
    loops = [await _start_loop(await join()) for _ in range(LOOPING)]
    stagger = SECONDS_BETWEEN_KEYS / len(students)
    times = await asyncio.gather(*(_press_keys(each, 1 + stagger * place) for place, each in enumerate(students)))
    assert not any(each.done() for each in loops)
    for each in loops:
        each.cancel()
    return statistics.median(each for student in times for each in student) / statistics.median(lone)


async def _start_loop(student):
    """Run an endless loop. Returns the task that takes the student's views, which ends if the loop ever stops."""
    await student.send("paste", LOOP)
    await student.send("answer", "Leave the lesson")
    await student.press("R/S")
    await student.until(lambda: student.view["status"]["doing"].startswith("running"))
    return asyncio.create_task(student.until(lambda: not student.view["status"]["doing"].startswith("running")))


async def _press_keys(student, delay):
    """The seconds until each of some digits is on the display."""
    await student.press("CLX")
    times, due = [], time.perf_counter() + delay
    for count in range(1, KEYS_EACH + 1):
        await student.is_saved()
        await asyncio.sleep(due - time.perf_counter())
        start, due = time.perf_counter(), due + SECONDS_BETWEEN_KEYS
        await student.press("7")
        await student.sees(f"{'7' * count}.")
        times.append(time.perf_counter() - start)
    return times


async def _megabytes_for_a_student(server, join):
    await _take_lesson(await join())  # What the whole class shares is then in memory.
    before = _megabytes(server.process)
    students = [await join() for _ in range(STUDENTS // 4)]
    await asyncio.gather(*map(_take_lesson, students))
    return (_megabytes(server.process) - before) / len(students)


async def _take_lesson(student):
    """Press every line of keys, and have each question's worked answer shown and pressed."""
    before = None
    while student.view != before:
        before = dict(student.view)
        for command in ("reveal", "next"):
            await student.send(command)
        await student.is_saved()
    lesson = student.view["lesson"]
    assert lesson["page_number"] == len(lesson["contents"])


def _megabytes(process):
    """Its resident size."""
    return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(process.pid)])) * 1024 / 1e6
