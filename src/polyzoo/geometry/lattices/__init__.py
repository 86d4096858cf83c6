"""The lattices. Each has one module, which holds all its facts."""
