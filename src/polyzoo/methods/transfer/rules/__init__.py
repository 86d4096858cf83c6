"""The rule sets. Each says how its signatures are encoded, what may follow one, and how far it is from a shape."""
