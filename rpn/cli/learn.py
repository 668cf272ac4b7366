"""`rpn learn`: the lessons."""

import click

from rpn.cli.tui import open_keypad
from rpn.lessons import bundled_lessons, read_lesson


@click.command()
@click.argument("lesson", required=False)
def command(lesson: str | None) -> None:
    """List the lessons, or open one in the keypad.

    LESSON is a name or a number from the list, or a lesson file of your own.
    """
    if lesson:
        open_keypad(read_lesson(lesson))
        return
    lessons = bundled_lessons()
    width = max(map(len, lessons))
    for number, (name, path) in enumerate(lessons.items(), 1):
        click.echo(f"{number}  {name:{width}}  {read_lesson(path).title}")
    click.echo(f"\nOpen one by its name or number: rpn learn {next(iter(lessons))}")
