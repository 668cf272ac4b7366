"""The windows that open over the keypad."""
