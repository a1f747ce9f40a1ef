"""Us and the peers, side by side. docs/benchmarks.md gives the method and the results."""
