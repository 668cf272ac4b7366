"""`rpn serve`: a web server that runs a workspace for each tab of a class, all in one process."""
