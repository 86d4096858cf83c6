"""The ways to count, solve and sample. `choose` picks one."""
