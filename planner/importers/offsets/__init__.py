"""An offset well's drilling data: `columns` and `reading` read it, `formations` lines it up with
the project, and `importer` calibrates on it. `backtest` tries the project's rocks against it."""
