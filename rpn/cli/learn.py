"""`rpn learn`: the lessons."""

import click

from rpn.cli.common import hide_keypad_option, projector_option
from rpn.cli.tui import has_terminal, open_keypad
from rpn.lessons import bundled_lessons, read_lesson
from rpn.listing import Listing
from rpn.machine import find_model


@click.command()
@click.argument("lesson", required=False)
@projector_option
@hide_keypad_option
def command(lesson: str | None, projector: bool, hide_keypad: bool) -> None:
    """Take a lesson in the keypad.

    LESSON is a bundled lesson's name or number, or a file of your own. With none, choose from a list, which is printed
    if this is no terminal.
    """
    if lesson:
        open_keypad(read_lesson(lesson), projector=projector, hide_keypad=hide_keypad)
    elif has_terminal():
        open_keypad(Listing(find_model("HP-25")), projector=projector, hide_keypad=hide_keypad, pick_lesson=True)
    else:
        _echo_lessons()


def _echo_lessons() -> None:
    lessons = bundled_lessons()
    width = max(map(len, lessons))
    for number, (name, path) in enumerate(lessons.items(), 1):
        click.echo(f"{number}  {name:{width}}  {read_lesson(path).title}")
    click.echo(f"\nOpen one by its name or number: rpn learn {next(iter(lessons))}")
