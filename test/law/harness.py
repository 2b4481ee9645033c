"""What the law tests share: running a tool, and judging a sample against theory."""

import json
import struct
import subprocess
import sys

import numpy as np

LIMIT = 4.0  # standard errors
OFF = 1.04  # a parameter this far out must be noticed


def run(command, stdin=b""):
    """The output of a shell command."""
    return subprocess.run(["bash", "-o", "pipefail", "-c", command], input=stdin,
                          stdout=subprocess.PIPE, check=True).stdout


def table_of(x, y):
    """Points as CSV, to the last bit."""
    return ("x,y\n" + "".join(f"{a!r},{b!r}\n" for a, b in zip(x.tolist(), y.tolist()))).encode()


def coordinates(sample):
    """A row for each point of a sample that has no marks."""
    return np.column_stack(list(sample.columns.values()))


class Sample:
    """The replicates of a seeded command, end to end. sample.x is a column, and sample.sim counts from 0."""

    def __init__(self, command, stdin=b""):
        raw, at = run(command + " -f bin", stdin), 0
        self.heads, blocks, counts, labels = [], [], [], []
        while at < len(raw):
            end = raw.index(b"\n", at)
            self.heads.append(json.loads(raw[at:end]))
            width, at, rows = len(self.heads[-1]["columns"]), end + 1, None
            counts.append(0)
            while rows != 0:
                rows, text = struct.unpack_from("<QQ", raw, at)
                blocks.append(np.frombuffer(raw, "<f8", rows * width, at + 16).reshape(width, rows))
                at += 16 + 8 * rows * width + text
                labels.append(json.loads(raw[at - text : at]) if text else [None] * width)
                counts[-1] += rows
        self.n = np.array(counts)
        self.sim = np.repeat(np.arange(len(counts)), counts)
        self.columns = dict(zip(self.heads[0]["columns"], np.hstack(blocks)))
        for c, name in enumerate(self.columns):
            if any(spelt[c] for spelt in labels):
                self.columns[name] = np.array([cell for b, spelt in zip(blocks, labels) for cell in spelt[c] or b[c]])

    def __getattr__(self, name):
        return self.columns[name]

    def total(self, values):
        """Each replicate's sum of a value for each point."""
        return np.bincount(self.sim, values, len(self.n))

    def pairs(self, reach, x=None, y=None, sim=None):
        """(i, j, distance) for each point j within reach of point i in its replicate, both ways round.

        Given x, y and sim, i runs over those places instead of the points.
        """
        own = x is None
        x, y, sim = (self.x, self.y, self.sim) if own else (x, y, sim)
        low = min(x.min(), self.x.min()) - 2 * reach
        width = max(x.max(), self.x.max()) + 2 * reach - low
        key = self.sim * width + (self.x - low)
        order = np.argsort(key)
        first, end = (np.searchsorted(key[order], sim * width + (x - low) + side) for side in (-reach, reach))
        found = []
        i = np.flatnonzero(first < end)
        while i.size:
            j = order[first[i]]
            d = np.hypot(x[i] - self.x[j], y[i] - self.y[j])
            near = (d < reach) & ~(own & (i == j))
            found.append((i[near], j[near], d[near]))
            first[i] += 1
            i = i[first[i] < end[i]]
        return [np.concatenate(column) for column in zip(*found)]


def worst(residuals):
    """The mean that is the most standard errors from zero, among arrays of independent values."""
    arrays = residuals if isinstance(residuals, (list, tuple)) else [residuals]
    return np.max([abs(np.mean(r)) / (np.std(r, ddof=1) / np.sqrt(len(r)) + 1e-300) for r in arrays])


def holds(residuals, **parameters):
    """residuals(**parameters) must have mean zero, and must not once any one parameter is 4% off."""
    assert parameters, "a law needs a parameter, to show that its test has power"
    z = worst(residuals(**parameters))
    assert z < LIMIT, f"the law is out by {z:.1f} standard errors"
    for name, value in parameters.items():
        z = worst(residuals(**{**parameters, name: value * OFF}))
        assert z > LIMIT, f"too weak: a wrong {name} is out by only {z:.1f} standard errors"


def main(tests):
    """Runs the functions test_* that the command line names, or all of them."""
    for name in sys.argv[1:] or [name[5:] for name in tests if name.startswith("test_")]:
        print(name, flush=True)
        tests["test_" + name]()
