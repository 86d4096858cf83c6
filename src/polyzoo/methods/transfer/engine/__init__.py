"""The engine of the transfer matrix: it hashes signatures and adds counters. It knows no lattice and no rule set."""
