"""Which rule sets serve a request, and at what cost. Nothing here is compiled."""
