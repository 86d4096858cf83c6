"""The public functions and their results. `polyzoo` re-exports them."""
