"""Systems of functional equations: parse, expand, solve. Knows no polyominoes."""
