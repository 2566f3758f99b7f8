"""Benchmarks. `bench/run --help` lists them."""
