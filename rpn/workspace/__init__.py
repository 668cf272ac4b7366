"""All that a person does at the calculator, with no screen: commands go in, and a view comes out.

Start with `workspace.py`. The terminal's keypad and the web page each draw the view and send commands, and decide
nothing themselves. This package is internal: its names may change in any release.
"""
