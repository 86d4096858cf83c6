"""Expand, solve and check your own functional equations."""

from polyzoo.api.system import Comparison, Series, check, examples, expand, solve

__all__ = ["Comparison", "Series", "check", "examples", "expand", "solve"]
