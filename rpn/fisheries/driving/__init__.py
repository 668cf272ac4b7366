"""Driving a listing through a stock: pressing its keys, reading the display, and stepping in when it fails."""
