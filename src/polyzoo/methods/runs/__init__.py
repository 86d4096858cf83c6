"""Shapes whose columns may have several runs, by `most-runs` and `widest-gap`."""
