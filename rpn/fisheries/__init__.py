"""Cohort analysis: catch files, a listing driven through them key by key, and the numpy reference that checks it."""
