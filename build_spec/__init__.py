"""Builds the installers: ``python dev.py package``."""
