"""One module for each command of bench/run: its flags, its runs and its report."""
