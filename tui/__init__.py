"""The keypad: a textual app that draws the calculator and sends it keys."""
