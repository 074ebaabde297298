"""Wells to test with, and checks on their plans that share no code with the solver."""
