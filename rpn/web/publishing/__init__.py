"""`rpn publish`: the page as one file, whose workspace runs on Pyodide in a worker of the reader's browser."""
