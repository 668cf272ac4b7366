"""The web page, and its two ways of running: from a server for a class, and from one file on Pyodide.

`static/` is the page. It draws a workspace's view and sends it commands, through the messages in `bridge.py`. This
package is internal: its names may change in any release.
"""
