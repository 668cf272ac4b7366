"""The base of every error that rpn reports to its user."""


class RpnError(Exception):
    """Unusable input. The message is complete: it names the place and the cause."""
