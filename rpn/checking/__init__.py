"""Finding mistakes in a listing without running it."""
