"""Column rules as automata: their tests cut the steps into cones, and their patterns become states."""
