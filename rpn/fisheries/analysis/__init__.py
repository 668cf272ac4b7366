"""Putting the other packages together: the calculator beside the reference, and what is reported of the two."""
