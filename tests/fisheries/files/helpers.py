import io

import numpy as np
import openpyxl

from rpn.fisheries.files import Hints, read_table

YEARS, AGES = (2001, 2002, 2003), (1, 2, 3, 4)
VALUES = [[1200.5, 3400, 560, 78], [980, 12750.75, 610, 91], [1500, 2900, 450, 0]]
CLEAN = "year,1,2,3,4\n2001,1200.5,3400,560,78\n2002,980,12750.75,610,91\n2003,1500,2900,450,0\n"


def read(tmp_path, content, **hints):
    path = tmp_path / "catch.txt"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_table(path, Hints(**hints))


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(data := io.BytesIO())
    return data.getvalue()


def assert_clean(table):
    assert (table.years, table.ages, table.one_cohort) == (YEARS, AGES, False)
    np.testing.assert_array_equal(table.values, VALUES)
