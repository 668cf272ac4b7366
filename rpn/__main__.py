"""Where the `rpn` command and `python -m rpn` start."""

import atexit
import gc


def start() -> None:
    """Run the command line."""
    # Importing creates many objects and no garbage. Keeping the garbage collector away from those objects saves a sixth
    # of a short command's time.
    gc.disable()
    try:
        import rpn.cli.common
    except KeyboardInterrupt:  # The command's own handler is not in place yet.
        raise SystemExit(130) from None
    gc.freeze()
    gc.enable()
    # Python searches for garbage once more as it exits. With numpy loaded, that is a twentieth of `rpn cohort`'s time.
    atexit.register(gc.freeze)
    rpn.cli.main(prog_name="rpn")


if __name__ == "__main__":
    start()
