"""Where the `rpn` command and `python -m rpn` start."""

import gc


def start() -> None:
    # Nothing that imports make is garbage, and searching it costs a short command a sixth of its time.
    gc.disable()
    import rpn.cli.common

    gc.freeze()
    gc.enable()
    rpn.cli.main(prog_name="rpn")


if __name__ == "__main__":
    start()
