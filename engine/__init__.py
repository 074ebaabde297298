"""The mathematics: SI numbers in and out, with no files, units or windows."""
