"""Where the `rpn` command and `python -m rpn` start."""

import gc


def start() -> None:
    # Nothing that imports make is garbage, and searching it costs a short command a sixth of its time.
    gc.disable()
    try:
        import rpn.cli.common
    except KeyboardInterrupt:  # too early for the command's own handler
        raise SystemExit(130) from None
    gc.freeze()
    gc.enable()
    rpn.cli.main(prog_name="rpn")


if __name__ == "__main__":
    start()
