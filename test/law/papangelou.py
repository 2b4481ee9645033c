"""The conditional intensities of the Gibbs models, written plainly, and the identity that they satisfy.

Georgii, Nguyen and Zessin: for any h, the sum of h(x, X - x) over the points has the same mean as the
integral of h(u, X) lambda(u | X) over the window. No other finite process satisfies it.
"""

import numpy as np


def spread(counts):
    """For groups of these sizes: each member's group, and its place in it."""
    group = np.repeat(np.arange(len(counts)), counts)
    return group, np.arange(len(group)) - np.repeat(np.cumsum(counts) - counts, counts)


class Sites:
    """Places in a sample's replicates, which are less than 100 wide. Site i has the point j at (dx, dy), a distance d away.

    The first `own` sites are the sample's points, which do not see themselves. In a box they have z and dz too.
    """

    def __init__(self, sample, x, y, kind, sim, own, reach, torus, z=None):
        self.x, self.y, self.kind, self.sim, self.own, self.torus = x, y, kind, sim, own, torus
        span, key = 100 if torus else min(reach, 100), sample.sim * 1000 + sample.x
        order = np.argsort(key)
        first, end = (np.searchsorted(key[order], sim * 1000 + x + side) for side in (-span, span))
        i, place = spread(end - first)
        j = order[first[i] + place]
        dx, dy = self.offset(sample.x[j] - x[i], 0), self.offset(sample.y[j] - y[i], 1)
        self.z, dz = z, 0 * dx if z is None else self.offset(sample.z[j] - z[i], 2)
        d = np.sqrt(dx * dx + dy * dy + dz * dz)
        near = (d < reach) & ((i != j) | (i >= own))
        self.i, self.j, self.dx, self.dy, self.dz, self.d = (column[near] for column in (i, j, dx, dy, dz, d))

    def offset(self, difference, axis):
        return difference - self.torus[axis] * np.round(difference / self.torus[axis]) if self.torus else difference

    def sum(self, values):
        return np.bincount(self.i, values, len(self.x))

    def product(self, e):
        return np.exp(self.sum(np.log(np.maximum(e, 1e-300))))

    def of_types(self, matrix):
        return np.nan_to_num(np.array(matrix, float))[self.kind[self.i], self.kind[self.j]]


def kinds(sample):
    return sample.type.astype(int) - 1 if "type" in sample.columns else np.zeros(len(sample.x), int)


def geyer(s, gamma, r, sat):
    close = s.d < r
    t = s.sum(close)
    without = t[s.j] - (s.i < s.own)
    return gamma ** (np.minimum(sat, t) + s.sum(close * (np.minimum(sat, without + 1) - np.minimum(sat, without))))


def triplets(s, gamma, r):
    i, *gaps = (column[s.d < r] for column in (s.i, s.dx, s.dy, s.dz)[: 3 if s.z is None else 4])
    counts = np.bincount(i, minlength=len(s.x))
    a, place = spread(counts[i])
    b = (np.cumsum(counts) - counts)[i[a]] + place
    close = (a < b) & (sum(s.offset(gap[a] - gap[b], axis) ** 2 for axis, gap in enumerate(gaps)) < r * r)
    return gamma ** np.bincount(i[a], close, len(s.x))


def areaint(s, eta, r, probes=128):
    """The covered share, by a sunflower of probes."""
    k = np.arange(probes) + 0.5
    probe = (r * np.sqrt(k / probes) * np.exp(1j * np.pi * (3 - 5**0.5) * k)).view(float).reshape(-1, 2)
    hits = np.float32(np.column_stack([s.dx, s.dy])) @ np.float32(probe.T) > np.float32((s.d[:, None] ** 2 - r**2) / 2) + np.float32((probe**2).sum(1) / 2)
    sites, first = np.unique(s.i, return_index=True)
    covered = np.zeros(len(s.x))
    covered[sites] = np.unpackbits(np.bitwise_or.reduceat(np.packbits(hits, 1), first), 1).mean(1)
    return eta**covered


def penttinen(s, gamma, r):
    t = np.minimum(s.d / (2 * r), 1)
    return s.product(gamma ** (2 / np.pi * (np.arccos(t) - t * np.sqrt(1 - t * t))))


def step(s, gamma, r):
    return s.product(np.where(s.d < r, gamma, 1))


INTERACTIONS = {
    "areaint": areaint,
    "badgey": lambda s, gamma, r, sat: np.prod([geyer(s, *part) for part in zip(gamma, r, sat)], 0),
    "dgs": lambda s, rho: s.product(np.sin(np.pi / 2 * np.minimum(s.d / rho, 1)) ** 2),
    "diggra": lambda s, kappa, delta, rho: s.product(np.clip((s.d - delta) / (rho - delta), 0, 1) ** kappa),
    "fiksel": lambda s, r, hc, kappa, a: step(s, np.exp(a * np.exp(-kappa * s.d)), r) * step(s, 0, hc),
    "geyer": geyer,
    "hardcore": lambda s, hc: step(s, 0, hc),
    "lennard": lambda s, sigma, epsilon: np.exp(-4 * epsilon * s.sum((sigma / s.d) ** 12 - (sigma / s.d) ** 6)),
    "lookup": lambda s, r, h: s.product(np.append(h, 1)[np.searchsorted(r, s.d, "right")]),
    "multihard": lambda s, hradii: step(s, 0, s.of_types(hradii)),
    "penttinen": penttinen,
    "poisson": lambda s: np.ones(len(s.x)),
    "sftcr": lambda s, sigma, kappa: np.exp(-s.sum((sigma / s.d) ** (2 / kappa))),
    "straush": lambda s, gamma, r, hc: step(s, gamma, r) * step(s, 0, hc),
    "straushm": lambda s, gamma, iradii, hradii: step(s, s.of_types(gamma), s.of_types(iradii)) * step(s, 0, s.of_types(hradii)),
    "strauss": step,
    "straussm": lambda s, gamma, radii: step(s, s.of_types(gamma), s.of_types(radii)),
    "triplets": triplets,
}


def residuals(sample, box, reach, torus=False, inside=None, density=1.5):
    """A function from lambda(sites) to each replicate's residuals, for several h.

    The integral is over a randomly shifted lattice in the box [0, width] x [0, height], which may have a depth too.
    h is zero unless inside(x, y).
    """
    rng = np.random.default_rng(1)
    kind, replicates = kinds(sample), len(sample.n)
    types, each = kind.max() + 1, int(density * sample.n.mean()) + 2
    sim = np.repeat(np.arange(replicates), each)
    k = np.tile(np.arange(each), replicates)
    across, up = (k + rng.random(replicates)[sim]) / each, (k * (5**0.5 - 1) / 2 + rng.random(replicates)[sim]) % 1
    s = Sites(sample, np.append(sample.x, box[0] * across), np.append(sample.y, box[1] * up),
              np.append(kind, rng.integers(types, size=len(sim))), np.append(sample.sim, sim), len(kind), reach,
              box if torus else None, np.append(sample.z, box[2] * rng.random(len(sim))) if len(box) > 2 else None)
    bands = [s.sum(s.d < share * min(reach, 1.2)) for share in (0.5, 0.75, 1)]
    tests = np.array([np.ones(len(s.x)), s.x - box[0] / 2, s.kind, *bands, bands[2] == 0] + [s.z - depth / 2 for depth in box[2:]])
    tests *= inside(s.x, s.y) if inside else 1

    def given(intensity):
        weight = -intensity(s) * np.prod(box) * types / each
        weight[: s.own] = 1
        weight[np.abs(weight) < 1e-100] = 0
        return [np.bincount(s.sim, h * weight, replicates) for h in tests]

    return given
