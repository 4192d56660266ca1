"""Runs Noxcb beside outside solvers. The entry points are scripts/benchmark and scripts/reference."""
