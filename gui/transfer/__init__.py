"""Projects opened and saved, files imported, and plans exported."""
