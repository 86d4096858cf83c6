"""Long shapes, counted from their blocks. Only the narrow shapes are then left to the sweeps across.

The same structure was used for polyplets in github.com/jhparkerb/polyplets.
"""
