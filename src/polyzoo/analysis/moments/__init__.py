"""The mean, the variance and the limit law of a statistic."""
