import numpy as np
from harness import Sample, coordinates, holds, main

TRIANGLE = "-w 'POLYGON((0 0,2 0,0 1,0 0))'"


def test_designs_are_unbiased():
    """Campbell's formula, with so few points that any bias would be large."""
    for design in "square", "hexagonal", "halton", "sobol":
        s = Sample(f"rlattice {design} --n 2.5 --angle 25 {TRIANGLE} -N 6000 -s 1")
        holds(lambda n: [s.n - n, s.total(s.x) - 2 * n / 3, s.total(s.y**2) - n / 6, s.total(s.x > 1.5) - n / 16,
                         s.total(s.y < 0.05) - n * 0.0975], n=2.5)
        s = Sample(f"rlattice {design} --n 3 -w 0,1,0,2,-1,0 -N 4000 -s 2")
        holds(lambda n: [s.total(s.x) - n / 2, s.total(s.y**2) - 4 * n / 3, s.total(s.z > -0.1) - n / 10,
                         s.total(s.x * s.y * s.z) + n / 4, s.total(s.y > 1.9) - n / 20], n=3)


def test_spacing_sets_the_intensity():
    for design, cell in ("square", 1), ("hexagonal", np.sqrt(0.75)), ("halton", 1):
        s = Sample(f"rlattice {design} --spacing 0.3 --angle -130 -w disc:1 -N 300 -s 3")
        holds(lambda spacing: s.n - np.pi / (cell * spacing**2), spacing=0.3)


def test_lattices_have_their_neighbours():
    for design, box, neighbours in ("square", "", 4), ("hexagonal", "", 6), ("square", ",0,1", 6), ("hexagonal", ",0,1", 12):
        for options in "-s 4", "-s 5", "-s 6 --fixed":
            p = coordinates(Sample(f"rlattice {design} --spacing 0.15 --angle 20 -w 0,1,0,1{box} {options}"))
            d = p[np.all(abs(p - 0.5) < 0.34, 1), None] - p
            length = np.linalg.norm(d, axis=2)
            assert np.all(np.isclose(length, 0.15).sum(1) == neighbours) and np.all((length < 0.149).sum(1) == 1)
            assert np.isclose(d[..., 0] + 1j * d[..., 1], 0.15 * np.exp(1j * np.radians(20))).any(1).all()


def test_parts_join_up():
    p = coordinates(Sample("rlattice square --spacing 0.01 -w unit -s 7"))
    assert len(p) == 10000 and len(np.unique(np.round((p - p[0]) * 100, 6), axis=0)) == 10000


def one_in_each(p, *cuts):
    return np.all(np.histogramdd(p, cuts, [(0, 1)] * len(cuts))[0] == 1)


def test_quasi_random_points_fill_their_strata():
    p = coordinates(Sample("rlattice sobol --n 8192 -w 0,1,0,1,0,1,0,1,0,1,0,1 -s 8"))
    assert all(one_in_each(p[:, :2], 2**k, 2 ** (13 - k)) for k in range(14))
    assert all(one_in_each(p[:, [axis]], 8192) for axis in range(6))
    assert all(np.all(np.histogram2d(p[:, a], p[:, b], 8, [(0, 1)] * 2)[0] == 128) for a in range(6) for b in range(a))
    assert one_in_each(coordinates(Sample("rlattice halton --n 5400 -w 0,1,0,1,0,1 -s 9")), 8, 27, 25)


main(globals())
