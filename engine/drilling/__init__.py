"""Planning a well: rocks, the motor, the problem and its schedule."""
