"""The methods of the companion papers, one module for each. They take numbers or numpy arrays, and broadcast."""
