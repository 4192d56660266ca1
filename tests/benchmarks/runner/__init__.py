"""Runs Noxcb beside outside solvers, for scripts/benchmark, reference, soak, systems and variants."""
