"""Moving a listing to another calculator."""
