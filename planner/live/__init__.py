"""The jobs that the app's workers run."""
