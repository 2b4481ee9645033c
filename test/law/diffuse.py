import numpy as np
from harness import Sample, holds, main, run

ELL = "'POLYGON((0 0,2 0,2 1,1 1,1 2,0 2,0 0))'"


def copies(row, count):
    return (",".join("xyz"[: len(row)]) + "\n" + (",".join(map(str, row)) + "\n") * count).encode()


def modes(values, start, sigma, side=1):
    """Residuals of the cosines, which decay as eigenfunctions of the heat equation between walls."""
    return [np.cos(w * values) - np.cos(w * start) * np.exp(-((w * sigma) ** 2) / 2) for w in np.pi / side * np.arange(1, 4)]


def test_heat_kernel_of_a_box():
    s = Sample("rdiffuse 0.3 -w 0,1,0,2,0,1 -s 1", copies((0.1, 2, 0.7), 20000))
    holds(lambda sigma: modes(s.x, 0.1, sigma) + modes(s.y, 2, sigma, 2) + modes(s.z, 0.7, sigma), sigma=0.3)


def test_heat_kernel_of_a_tilted_square():
    s = Sample("rdiffuse 0.3 -w 'POLYGON((0 0,0.8 0.6,0.2 1.4,-0.6 0.8,0 0))' -s 2", copies((0, 0), 10000))
    holds(lambda sigma: modes(0.8 * s.x + 0.6 * s.y, 0, sigma) + modes(0.8 * s.y - 0.6 * s.x, 0, sigma), sigma=0.3)


def test_heat_kernel_of_a_disc():
    """The slowest mode is J1(k r) cos(theta), where k is the first zero of the derivative of J1."""
    def mode(x, y, k=1.8411837813):
        t = (np.arange(16) + 0.5) * np.pi / 16
        r = np.hypot(x, y)
        return np.cos(t - np.multiply.outer(k * r, np.sin(t))).mean(-1) * x / r

    s = Sample("rdiffuse 0.6 -w disc:1 -s 3", copies((0.9, 0), 25000))
    moved = mode(s.x, s.y)
    holds(lambda sigma: moved - mode(0.9, 0) * np.exp(-((1.8411837813 * sigma) ** 2) / 2), sigma=0.6)


def test_uniform_stays_uniform():
    run("ppimage 'ifelse(x > 1 & y > 1, NA, 1)' -w square:2 --dim 8 -q -o ell.asc")
    for window, sigma in (ELL, "0.7 --steps 3"), ("ell.asc", "0.2 --steps 5"), (ELL, "'0.1 + x' --steps 8"):
        s = Sample(f"runifpoint 20000 -w {window} -s 4 -f bin | rdiffuse {sigma} -s 5")
        assert s.n == 20000 and np.all(np.minimum(s.x, s.y) <= 1)
        holds(lambda m: [s.x - 5 * m / 6, s.y - 5 * m / 6, (s.x < 0.05) - m / 30, (s.x > 1.9) - m / 30,
                         (np.hypot(s.x - 1, s.y - 1) < 0.2) - np.pi * m / 100], m=1)


def test_no_gap_is_crossed():
    window = "'MULTIPOLYGON(((0 0,1 0,1 1,0 1,0 0)),((1.000001 0,2 0,2 1,1.000001 1,1.000001 0)))'"
    for start in (1, 0.5), (1, 1):
        assert Sample(f"rdiffuse 2 -w {window} -s 6", copies(start, 1000)).x.max() <= 1


def test_sigma_that_varies():
    """With sigma = c x, log x is Brownian motion with a drift of c^2 / 2."""
    s = Sample("rdiffuse '0.3 * x' -w 0,100,-50,50 -s 7", copies((1, 0), 9000))
    holds(lambda c: [np.log(s.x) - c**2 / 2, (np.log(s.x) - c**2 / 2) ** 2 - c**2, s.y**2 - np.expm1(3 * c**2) / 3], c=0.3)


def test_unrounding_is_uniform_in_the_cell():
    s = Sample("runround --step 2,1,4 -w 0,9,0,9,0,9 -s 8", copies((5, 0, 8), 5000))
    holds(lambda dx, dy: [s.x - 5, (s.x - 5) ** 2 - dx**2 / 12, s.y - dy / 4, s.z - 7.5, (s.x - 5) * s.y], dx=2, dy=1)
    for step, count in (1.5, 5000), (1.01, 300):  # the cell meets the window in a small triangle
        s = Sample(f"runround --step {step} -w 'POLYGON((0 0,1 0,0 1,0 0))' -s 9", copies((1, 1), count))
        assert np.all(s.x + s.y <= 1 + 1e-12) and min(s.x.min(), s.y.min()) >= 1 - step / 2
        holds(lambda d: [s.x - (1 - d / 2) - (d - 1) / 3, s.x - s.y], d=step)


main(globals())
