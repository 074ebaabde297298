"""Many projects planned at once, each in a job that can fail alone."""
