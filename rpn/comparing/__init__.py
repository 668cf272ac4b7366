"""Pressing the same keys on two programs, to show that a new one gives the old one's answers."""
