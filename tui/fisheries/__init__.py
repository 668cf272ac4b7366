"""The panels for listings that solve the catch equation."""
