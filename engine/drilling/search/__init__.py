"""The search behind the ``global`` strategy. docs/method.md explains it."""
