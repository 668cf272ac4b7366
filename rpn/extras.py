"""Telling a user how to install an optional part of rpn."""

from typing import Literal

from rpn.errors import RpnError


def missing_extra(feature: str, extra: Literal["plot", "serve"]) -> RpnError:
    """The error to raise when a feature, such as `--figure`, needs an extra that is not installed."""
    # pipx and uv install rpn afresh, so naming only this extra could take the other one away.
    return RpnError(
        f"{feature} needs rpn's `{extra}` extra, which is not installed.\n"
        "In the folder that you installed rpn from, run the line for the installer that you used:\n"
        f'    pip install ".[{extra}]"\n'
        '    pipx install --force ".[plot,serve]"\n'
        '    uv tool install --force ".[plot,serve]"'
    )
