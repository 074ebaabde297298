"""Bitrun without a window."""
