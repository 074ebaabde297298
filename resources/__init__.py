"""Files that ship with Bitrun. `planner.files.RESOURCES` finds them."""
