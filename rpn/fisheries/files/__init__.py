"""Reading catches, and other numbers by year and age, from files as people save them.

`reader` takes a file through these steps:

1. `text`, `workbook` or `in_memory` turns it into a `Grid` of text cells.
2. `tidying` puts each heading over its column and each label on its row, and `selection` applies --range and --where.
3. The reader of its layout (`lowestoft`, `wide` or `columns`) finds the cells that hold values, and their labels.
4. `values` reads and checks those cells, and makes the `Table`.

A label is a year or an age as the file writes it, and an axis is the years or the ages in order. A quantity is what the
values are, such as "catch" or "M". A function that takes `notes` adds to that list whatever it assumes or leaves out.

A slice such as `cells[:50]` or `rows[:100]` takes a sample. That is enough to judge a layout by, and keeps a huge file
from being slow.
"""

from rpn.fisheries.files.grid import Hints, TableError
from rpn.fisheries.files.reader import read_table
from rpn.fisheries.files.table import Table

__all__ = ["Hints", "Table", "TableError", "read_table"]
