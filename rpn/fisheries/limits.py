"""The least and the most that make sense for each number that a user gives. Commands read these without numpy."""

NATURAL_MORTALITIES = (0, 10)
TERMINAL_FS = (1e-6, 20)
WEIGHTS = (0, 1e9)
SELECTIVITIES = (1e-6, 100)
MOST_VALUES_COMPARED = 8  # of the terminal F, or of M
MOST_RUNS = 9  # with both compared at once
ALPHAS = (0.01, 100)
TOLERANCES = (1e-99, 0.1)
TOLERANCE = 1e-4  # the default: the finer of the two in Mesnil's paper
FINEST_TOLERANCE = 1e-7  # the finest that ten digits can always meet
FISH = (1e-99, 1e30)  # zero is allowed too; 1e-99 is the smallest number that a calculator holds
