"""What the benchmarks of road networks share."""
