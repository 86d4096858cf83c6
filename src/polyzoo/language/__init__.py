"""The class language: from text to a class or a statistic in normal form; and the zoo."""
