"""Benchmarks beside peers. docs/performance.md describes the method."""
