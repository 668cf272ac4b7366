"""Collects the tests inside `*.rpn` listings."""
