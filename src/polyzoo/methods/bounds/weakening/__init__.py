"""Lower bounds on the growth of all shapes, from a few of the states of a wide twisted cylinder.

A step that would leave those states goes to a weaker one among them, which has fewer completions.
"""
