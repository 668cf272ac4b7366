"""The calculator itself: its case, its display and its keys."""
