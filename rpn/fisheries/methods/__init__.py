"""What came after Mesnil: one module for each companion paper. Each takes numbers or numpy arrays, and broadcasts."""
