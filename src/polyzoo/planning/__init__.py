"""A request, its bounds and its cost; the reductions; and the one chooser among the methods."""
