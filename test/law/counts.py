"""Residuals of the counts of independent points."""


def poisson(counts, mean):
    """The first three factorial moments of a Poisson count are the powers of its mean."""
    n = counts.astype(float)
    return [n - mean, n * (n - 1) - mean**2, n * (n - 1) * (n - 2) - mean**3]


def binomial(counts, trials, p):
    """The first two factorial moments."""
    n = counts.astype(float)
    return [n - trials * p, n * (n - 1) - trials * (trials - 1) * p**2]
