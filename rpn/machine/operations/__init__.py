"""What instructions do to the state. Each function here is an Action, or builds one from a spec and an operand."""
