"""Long trials, each a command: `python -m tests.trials.NAME`."""
