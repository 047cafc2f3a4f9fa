"""Private. Benchmark instances whose answers are known by construction."""
