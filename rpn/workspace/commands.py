"""The commands for the calculator, the debugger, the example and lessons. Others are in `opening.py`, `saving.py`,
`editor.py` and `handing_in.py`.

A command is a function of the desk and of any arguments, which are strings since a browser may send them. It ignores
arguments that make no sense. One that asks a question or takes long is a task: see `tasks.py`.
"""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from rpn.fisheries.driving.procedure import Procedure
from rpn.machine import UnknownKeyError
from rpn.machine.keystrokes import PRGM, RUN, Stroke, read_keys
from rpn.typed_keys import key_warnings
from rpn.workspace.actions import faces_for
from rpn.workspace.command_line import LONGEST_LINE
from rpn.workspace.desk import Desk
from rpn.workspace.lesson_guide import LessonGuide
from rpn.workspace.runner import SPEEDS
from rpn.workspace.tasks import Task, choose, confirm

Command = Callable[..., Task[None] | None]
AnyCommand = TypeVar("AnyCommand", bound=Command)
COMMANDS: dict[str, Command] = {}
_MOST_WARNINGS = 3


def command(function: AnyCommand) -> AnyCommand:
    """Enter a function in the table of commands, under its own name without any closing underscore."""
    COMMANDS[function.__name__.removesuffix("_")] = function
    return function


def _whole_number(text: str) -> int | None:
    return int(text) if text.isascii() and text.isdigit() and len(text) < 6 else None


# The calculator


@command
def key(desk: Desk, face: str) -> None:
    """Press the key with this face. On a model that lacks the key, press the keys for its function."""
    session, runner, example = desk.session, desk.runner, desk.session.example
    if desk.debugger.running and not runner.takes_keys:
        runner.stop()
        desk.screen.flash(face)
        return
    if face in ("R/S", "SST") and example and example.is_ready_to_run and not runner.busy:
        if face == "R/S":
            run(desk)
            return
        example.press_pending_keys()
    stroke = Stroke(face, faces_for(face, session.model))
    for each in stroke.after(session.state.pending):
        runner.press(each)


@command
def keys(desk: Desk, line: str) -> None:
    """Press a line of typed keys, such as `ENTER 25 R/S`, and warn of any that may not do what was meant."""
    session = desk.session
    if len(line) > LONGEST_LINE:
        desk.tell(f"A line of keys can have up to {LONGEST_LINE:,} characters.", "error")
        return
    line = session.listing.with_step_numbers(line)
    try:
        strokes = read_keys(line, session.model)
    except UnknownKeyError as error:
        desk.tell(f"{error}. ↑ brings the line back.", "error")
        return
    if not session.state.editing:
        for warning in key_warnings(line, session.model)[:_MOST_WARNINGS]:
            desk.tell(warning, "warning")
    if desk.debugger.running and not desk.runner.queued:
        desk.runner.stop()
    desk.runner.play([stroke.faces for stroke in strokes])


@command
def mode(desk: Desk) -> None:
    desk.runner.press(RUN if desk.session.state.editing else PRGM)


@command
def reset(desk: Desk) -> None:
    desk.session.reset()


# The debugger


def _start(desk: Desk, start: Callable[[], None]) -> None:
    """Step or run the program, after any keys that the example has pending."""
    runner, example = desk.runner, desk.session.example
    if example:
        runner.skip_delays()
    was_idle = not runner.busy

    def pending_keys_first() -> None:
        if example and was_idle:
            example.press_pending_keys()
        start()

    runner.command(pending_keys_first)


def _follow_steps(desk: Desk) -> None:
    """Bring the program forward, unless the user is reading a lesson or has chosen to watch another panel."""
    if not (desk.session.lesson or desk.session.panels.is_chosen):
        desk.session.bring_forward("listing")


@command
def step(desk: Desk) -> None:
    _follow_steps(desk)
    _start(desk, desk.debugger.step)


@command
def step_over(desk: Desk) -> None:
    _follow_steps(desk)
    _start(desk, partial(desk.debugger.step, over=True))


@command
def back(desk: Desk) -> None:
    def take_back() -> None:
        if not desk.debugger.back():
            desk.tell("There is nothing further to take back.")

    desk.runner.command(take_back)


@command
def run(desk: Desk) -> None:
    _start(desk, desk.debugger.resume)


@command
def stop(desk: Desk) -> None:
    desk.runner.stop()


@command
def run_to_cursor(desk: Desk) -> None:
    _start(desk, partial(desk.debugger.run_to, desk.session.cursor))


@command
def iterate(desk: Desk) -> None:
    """Run until the program has stored its next estimate of F."""
    session, example = desk.session, desk.session.example
    estimate_step = Procedure.of(session.listing).estimate_step if session.listing.cohort else None
    if not estimate_step:
        desk.tell("Iterating needs a program that solves the catch equation, such as mesnil.")
        return
    if example:
        desk.runner.skip_delays()
        desk.runner.stop()
    if example and not example.has_been_left:
        example.skip_to_iteration()
        session.follow()
        if example.finished:
            desk.tell("Every F has been found. Go back a line to see one found again.")
            return
    _start(desk, partial(desk.debugger.run_to, session.model.spec.step_after(estimate_step)))
    session.choose_panel("equation")  # It then stays in front from one iteration to the next.
    desk.show_panel("equation")


@command
def cursor(desk: Desk, step_number: str) -> None:
    """Move the listing's cursor to this step, or as near to it as the listing goes."""
    if step := _whole_number(step_number):
        desk.session.move_cursor(step)
    desk.show_panel("listing")


@command
def cursor_up(desk: Desk) -> None:
    cursor(desk, str(desk.session.cursor - 1))


@command
def cursor_down(desk: Desk) -> None:
    cursor(desk, str(desk.session.cursor + 1))


@command
def breakpoint_(desk: Desk, step_number: str = "") -> None:
    """Set or clear a breakpoint at this step, or at the cursor."""
    cursor(desk, step_number)
    if not step_number or _whole_number(step_number) == desk.session.cursor:
        desk.debugger.breakpoints ^= {desk.session.cursor}


@command
def speed(desk: Desk, name: str = "") -> None:
    """Change to the speed with this name, or to the next slower one."""
    following = SPEEDS[(SPEEDS.index(desk.runner.speed) + 1) % len(SPEEDS)]
    for each in SPEEDS:
        if each == (name or following):
            desk.runner.set_speed(each)


# The example and lessons


@command
def next_(desk: Desk) -> Task[None]:
    """Press the next line of keys, or check an answer, or turn the page."""
    runner, lesson, example = desk.runner, desk.session.lesson, desk.session.example
    if not lesson:
        if example:
            yield from _confirm_dropping_steps(desk)
            example.forward()
        else:
            desk.tell("No lesson is open. Press l to choose one.")
        return
    runner.skip_delays()
    if runner.busy:  # The program is slow to stop, or never will.
        runner.stop()
    elif lesson.page_done:
        yield from _turn_to(desk, lesson, lesson.page_number + 1)
    elif not lesson.page.question:
        yield from _confirm_dropping_steps(desk)
        runner.finish_line(lesson.script)
    elif not lesson.attempt.is_revealed:
        yield from lesson.check()
    else:
        if lesson.has_own_steps:
            message = "The worked keys start the question again, without the steps that you keyed in."
            yield from confirm("Replace your steps?", message, "Replace")
        lesson.press_worked_keys()


@command
def previous(desk: Desk) -> Task[None]:
    lesson, example = desk.session.lesson, desk.session.example
    desk.runner.stop()
    if lesson and (lesson.page.question or lesson.script.position <= lesson.page_start):
        yield from _turn_to(desk, lesson, lesson.page_number - 1)
    elif lesson:
        yield from _confirm_dropping_steps(desk)
        desk.runner.take_back_line(lesson.script)
    elif example:
        yield from _confirm_dropping_steps(desk)
        example.back()


@command
def page(desk: Desk, number: str) -> Task[None]:
    """Turn to the lesson's page with this number, counting from 1."""
    if (lesson := desk.session.lesson) and (wanted := _whole_number(number)):
        desk.runner.stop()
        yield from _turn_to(desk, lesson, wanted - 1)


def _turn_to(desk: Desk, lesson: LessonGuide, number: int) -> Task[None]:
    if not 0 <= number < len(lesson.pages) or number == lesson.page_number:
        return
    if lesson.has_new_work:
        message = "What is on the calculator has not been given as your answer. It is kept with this page either way."
        if (yield from choose("Give it before you go?", message, "Give it later", "Give answer")) == "Give answer":
            yield from lesson.check()
    if lesson.changes_calculator_at(number):
        yield from _confirm_dropping_steps(desk)
    if lesson.page.question and lesson.has_own_steps:
        desk.tell("Your program is kept with its question. The other pages have the lesson's own.")
    lesson.turn_to(number)
    desk.session.follow()


def _confirm_dropping_steps(desk: Desk) -> Task[None]:
    """Ask before a lesson or the example puts its own program in place of steps that the user has keyed in."""
    if desk.session.has_unsaved_steps:
        message = "Going on puts back the program that was here before. Ctrl+S would save yours first."
        yield from confirm("Drop the steps that you keyed in?", message, "Drop them")


@command
def hint(desk: Desk) -> None:
    if lesson := desk.session.lesson:
        lesson.hint()
        desk.session.bring_forward("lesson")


@command
def reveal(desk: Desk) -> None:
    if lesson := desk.session.lesson:
        lesson.reveal()
        desk.session.bring_forward("lesson")


@command
def check(desk: Desk) -> Task[None]:
    if lesson := desk.session.lesson:
        yield from lesson.check()
        desk.session.bring_forward("lesson")


# The screen


@command
def panel(desk: Desk, name: str) -> None:
    for each in desk.session.available_panels:
        if each == name:
            desk.session.choose_panel(each)


def _move_along_panels(desk: Desk, change: int) -> None:
    available = desk.session.available_panels
    name = available[(available.index(desk.session.panels.current) + change) % len(available)]
    desk.session.choose_panel(name)
    desk.show_panel(name)


@command
def next_panel(desk: Desk) -> None:
    _move_along_panels(desk, 1)


@command
def previous_panel(desk: Desk) -> None:
    _move_along_panels(desk, -1)


@command
def projector(desk: Desk) -> None:
    desk.appearance = desk.appearance._replace(projector=not desk.appearance.projector)


@command
def hide_keypad(desk: Desk) -> None:
    desk.appearance = desk.appearance._replace(keypad_hidden=not desk.appearance.keypad_hidden)
