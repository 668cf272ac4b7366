"""What instructions do to the state. Each function here is an `Operation`, or builds one from a spec and an operand.

The expression `x or ZERO` appears often. It turns −0 into 0, as the calculators do at that point.
"""
