"""Side-by-side benchmarks of arctour. bench/README.md is their manual."""
