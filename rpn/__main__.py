"""`python -m rpn`."""

from rpn.cli import main

main(prog_name="rpn")
