"""One polyomino: its statistics, and each condition straight from its definition."""
