"""Very many tiny replicates, which are read several times sooner from one table."""

import io

import numpy as np
from harness import Sample, run


class Crowd(Sample):
    """A Sample of `count` replicates whose columns are all numbers. It has no heads."""

    def __init__(self, count, command, stdin=b""):
        header, _, rows = run(f"{command} -N {count} -f csv", stdin).partition(b"\n")
        sim, *values = np.loadtxt(io.BytesIO(rows), delimiter=",", unpack=True)
        self.sim = sim.astype(int) - 1
        self.n = np.bincount(self.sim, minlength=count)
        self.columns = dict(zip(header.decode().split(",")[1:], values))
