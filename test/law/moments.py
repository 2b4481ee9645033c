"""What the tests of cluster and Cox processes share."""

import json

import numpy as np
from harness import Sample, run


class Many(Sample):
    """A sample of numbers only. With small replicates, a table is read several times sooner."""

    def __init__(self, command, nsim, digits=9):
        head, _, body = run(f"{command} -N {nsim} -f csv --digits {digits}").partition(b"\n")
        names = head.decode().split(",")
        self.columns = dict(zip(names, np.fromstring(body.replace(b"\n", b","), sep=",").reshape(-1, len(names)).T.copy()))
        self.sim = self.columns["sim"].astype(int) - 1
        self.n = np.bincount(self.sim, minlength=nsim)


def counts(command, nsim):
    return Many(command, nsim, 1).n


def images(command, stdin=b""):
    """An array by replicate, row from the bottom, and column."""
    return np.array([json.loads(line)["data"] for line in run(command, stdin).splitlines()], float)[:, ::-1]


def close_pairs(s, radii, *kinds):
    """For each radius, each replicate's estimate of intensity^2 K(r) in the unit square, by translation.

    Each of the kinds is a test of (i, j) that picks the pairs to count.
    """
    i, j, d = s.pairs(max(radii))
    weight = 1 / ((1 - abs(s.x[i] - s.x[j])) * (1 - abs(s.y[i] - s.y[j])))
    return [np.bincount(s.sim[i], weight * (d < r) * chosen, len(s.n))
            for chosen in [kind(i, j) for kind in kinds] or [1] for r in radii]


def centres(count):
    return (np.arange(count) + 0.5) / count
