"""What ``planner`` offers to programs and notebooks.

Its classes extend those that the rest of Bitrun passes about, with all that the floors between
them can do: saving, tables, plots and exports. Its errors name arguments, not options.
"""
