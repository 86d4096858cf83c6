"""Defaults that the command shows in its help, where it cannot afford to import the API."""

DEFAULT_TIME_LIMIT = 60.0
DEFAULT_DIGITS = 20
DEFAULT_STATES = 10_000
DEFAULT_STATES_ON = {"king": 5_000, "cubic": 2_000}  # a state takes longer there
DEFAULT_STATES_BELOW = 3_000_000
MOST_CERTIFIED_BELOW = 1_000_000
