"""Running the tests inside listings, with coverage and updating."""
