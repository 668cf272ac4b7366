"""The keypad: a textual app that draws a workspace's view, and turns keys and clicks into its commands.

`app.py` takes the input, `screen.py` talks to the workspace, and `arrangement.py` says what is drawn where. What it
places comes from plain functions of the view, in `calculator/` and `panels/`. This package is internal.
"""
