"""`rpn publish`: the calculator as one web page that needs no server."""

from pathlib import Path

import click

from rpn.cli.common import homework_option, model_option, note, projector_option
from rpn.file_kinds import FileKind
from rpn.files import check_replaceable, write_atomically


@click.command()
@click.argument("names", nargs=-1, metavar="[LISTING or LESSON]...")
@click.option(
    "-o", "--output", type=click.Path(path_type=Path), required=True, metavar="FILE.html", help="The page to write."
)
@click.option(
    "--runtime",
    metavar="FOLDER or URL",
    help="Another address for Pyodide; or a folder of it, which is copied beside the page.",
)
@homework_option
@model_option
@projector_option
def command(
    names: tuple[str, ...], output: Path, runtime: str | None, homework: bool, model: str | None, projector: bool
) -> None:
    """Write the calculator as one web page, for a course site or for mail.

    The page opens on the first LISTING or LESSON, a file or a bundled name; with none, on Mesnil's program. Readers can
    also open the others that you name, and what is bundled.

    It runs in the reader's browser on Pyodide, a Python that the page fetches from the internet when it is opened.
    """
    from rpn.web.handouts import has_questions, read_offering
    from rpn.web.publishing.page_file import published_page
    from rpn.web.publishing.runtime import copy_beside, find_runtime

    if output.suffix.lower() not in (".html", ".htm"):
        raise click.BadParameter("a browser opens the page only if its name ends in .html.", param_hint="--output")
    check_replaceable(output, FileKind.PAGE)
    address, folder = find_runtime(runtime)
    offering = read_offering(names, model, note, homework=homework, projector=projector)
    page = published_page(offering, address)
    copy = folder and copy_beside(output, folder)
    write_atomically(output, page, FileKind.PAGE)
    note(f"Wrote {output} ({len(page) / 1e6:.1f} MB).")
    if copy:
        note(f"Put it on a web site together with the folder {copy}. It will not start when opened as a file.")
    else:
        note(f"Open it in a browser, mail it or put it on a web site. It fetches Python from {address}")
    if not homework and any(map(has_questions, offering.handouts)):
        note("The page marks the questions, so it has their answers in it. To leave those out, add --homework.")
