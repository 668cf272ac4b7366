"""Ten-digit decimal functions, as each generation of calculator computed them. Pure, and free of binary floats."""
