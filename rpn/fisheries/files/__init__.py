"""Reading catches, and other numbers by year and age, from files as people save them.

A file becomes a grid of text (grid, workbook), which the user can narrow (selection). One layout's reader finds the
cells with values and their labels (lowestoft, wide, columns), and those are read and checked in one place (values).
"""

from rpn.fisheries.files.cells import TableError
from rpn.fisheries.files.hints import Hints
from rpn.fisheries.files.reader import read_table
from rpn.fisheries.files.table import Table

__all__ = ["Hints", "Table", "TableError", "read_table"]
