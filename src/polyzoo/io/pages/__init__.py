"""A page is a list of blocks. It is written as plain text, as LaTeX or as HTML."""
