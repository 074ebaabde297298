"""Production planning: how much to make in each period, at an uncertain price."""
