"""One module for each way to solve equations. `catalogue` lists them."""
