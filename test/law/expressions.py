"""Draws in expressions, trends in map coordinates, and the order of rows."""

import numpy as np
from harness import Sample, holds, main
from scipy import stats


def draws(expression):
    return Sample(f"rneymanscott 1e3 --size 200 --radius 0 --mark 'v={expression}' -w unit -s 1").v


def quantiles(values, law):
    return [(values <= law.ppf(p)) - p for p in (0.1, 0.5, 0.9)]


def test_draws():
    v = draws("rlnorm(1, 0.5)")
    holds(lambda mu, sd: quantiles(v, stats.lognorm(sd, scale=np.exp(mu))), mu=1, sd=0.5)
    v = draws("rbeta(0.3, 2)")
    holds(lambda a, b: quantiles(v, stats.beta(a, b)), a=0.3, b=2)
    v = draws("rt(0.8)")
    holds(lambda df: quantiles(v, stats.t(df)), df=0.8)


def test_quadratic_trend_in_utm():
    """The trend is a Gaussian bump about the centre, multiplied out."""
    sample = Sample("rpoispp '0.001*exp(-457713205+11.61*x+134.81*y-1e-5*x^2-1e-5*y^2)' "
                    "-w 580000,581000,6740000,6741000 -N 200 -s 1")
    side = np.sqrt(np.pi / 1e-5) * (2 * stats.norm.cdf(500 * np.sqrt(2e-5)) - 1)
    holds(lambda peak: sample.n - peak * side**2, peak=0.001)


def test_rows_in_random_order():
    """The first rows are a simple random sample, so a type's count among them is hypergeometric.

    The variance comes from each replicate's 20 runs of 250 rows, and from its first half.
    """
    first = (Sample("rmpoint 3000,2000 -w unit -N 2000 -s 1").type == 1).reshape(2000, 5000)

    def excess(size, factor):
        counts = first.reshape(2000, -1, size).sum(2)
        return ((counts - 0.6 * size) ** 2).mean(1) - factor * stats.hypergeom(5000, 3000, size).var()

    holds(lambda factor: [excess(250, factor), excess(2500, factor)], factor=1)


main(globals())
