"""One view for each kind of project, which joins its editors to its results."""
