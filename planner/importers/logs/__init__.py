"""The parts of the log importer: reading LAS, choosing curves, cleaning, and making layers."""
