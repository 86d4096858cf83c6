"""One folder for each way to enumerate. `catalogue` lists them."""
