import itertools

import numpy as np
from crowd import Crowd
from harness import Sample, holds, main


def table(header, *columns):
    return "\n".join([header] + [",".join(map(str, row)) for row in zip(*columns)]).encode() + b"\n"


def copies(header, row, count):
    return (header + "\n" + (row + "\n") * count).encode()


def in_disc(dx, dy, r):
    """Residuals for displacements that are uniform in a disc."""
    squared = dx**2 + dy**2
    return [dx, dy, dx * dy, dx**2 - dy**2, squared - r**2 / 2, squared**2 - r**4 / 3]


def test_thinning_is_independent():
    s = Sample("rthin 0.3 -N 4000 -s 1", table("x,y,id", range(20), range(20), range(20)))
    assert np.all(s.x == s.id)
    holds(lambda p: [s.n - 20 * p, s.n * (s.n - 1) - 380 * p**2, s.total(s.id == 19) - p], p=0.3)


def test_thinning_by_place_and_by_column():
    s = Sample("rpoispp 100 -w 0,1,0,1,0,1,0,2 -N 500 -s 2 -f bin | rthin 'z*x4/2' -s 3")
    holds(lambda rate: [s.n - rate / 2, s.total(s.z) - rate / 3, s.total(s.x4) - rate * 2 / 3], rate=100)
    s = Crowd(20000, "rthin w -s 4", table("x,y,w", [0, 1, 2, 3], [0] * 4, [0, 0.25, "0.50", 1]))
    assert not np.any(s.x == 0) and np.sum(s.x == 3) == 20000
    holds(lambda w: [s.total(s.x == 1) - w, s.total(s.x == 2) - 2 * w], w=0.25)


def test_thinning_segments_by_their_midpoints():
    s = Sample("rthin 'x*y*x1' -N 400 -s 5", copies("x0,y0,x1,y1", "0.2,0.4,0.8,1", 200))
    holds(lambda x: s.n - 200 * x * 0.7 * 0.8, x=0.5)


PAIRS = table("x,y,type", [0.9, 0.3, 1, 1.1], [0.5, 0.1, 0.5, 0.6], [1, 1, 2, 2])


def steps(s, start=PAIRS):
    """Each replicate's displacement of each of the rows, as complex numbers."""
    x, y = np.loadtxt(start.decode().split()[1:], delimiter=",", usecols=(0, 1), unpack=True)
    return (s.x + 1j * s.y).reshape(-1, len(x)) - (x + 1j * y)


def test_torus_shift_is_uniform_and_rigid():
    d = steps(Sample("rshift -w 0,2,0,1 -N 6000 -s 6", PAIRS))
    u, v = d.real % 2 / 2, d.imag % 1
    assert np.allclose(u[:, ::2], u[:, 1::2]) and np.allclose(v[:, ::2], v[:, 1::2])
    holds(lambda half: [u[:, 0] - half, v[:, 2] - half, u[:, 0] ** 2 - 4 * half**2 / 3, u[:, 0] * v[:, 0] - half**2,
                        u[:, 0] * u[:, 2] - half**2], half=0.5)


def test_shift_in_a_disc_or_a_rectangle():
    d = steps(Sample("rshift --radius 0.4 --edge none --group none -w -1,3,-1,3 -N 4000 -s 7", PAIRS))
    assert np.allclose(d, d[:, :1])
    holds(lambda r: in_disc(d[:, 0].real, d[:, 0].imag, r), r=0.4)
    d = steps(Sample("rshift --width 0.6 --height 0.2 --which 2 -w 0,2,0,1 -N 5000 -s 8", PAIRS))
    assert np.all(d[:, :2] == 0)
    dx, dy = d[:, 2].real, d[:, 2].imag
    holds(lambda w, h: [dx, dy, dx * dy, dx**2 - w**2 / 12, dy**2 - h**2 / 12], w=0.6, h=0.2)


def test_shift_edges():
    poisson = "rpoispp 100 -w unit -N 1000 -s 9 -f bin | rshift -s 10 "
    for options, area in [("--radius 0.2 --edge erode", 0.36), ("--width 0.1 --height 0.2 --edge erode", 0.48),
                          ("--width 0.8 --height 0.4 --edge none", 0.8 * 0.9), ("--clip disc:0.4,0.5,0.5", 0.16 * np.pi)]:
        s = Sample(poisson + options)
        holds(lambda rate: s.n - rate * area, rate=100)


def test_shifted_segments():
    segment = copies("x0,y0,x1,y1", "0.2,0.1,0.8,0.9", 1)
    s = Sample("rshift -w unit -N 6000 -s 11", segment)
    assert np.allclose(s.total(s.x1 - s.x0), 0.6) and np.allclose(s.total(s.y1 - s.y0), 0.8)
    holds(lambda length: s.n - 1 - 1.4 * length, length=1)  # a piece more for each edge crossed
    s = Sample("rshift --radius 0.3 -w -1,2,-1,2 -N 4000 -s 12", segment)
    assert np.allclose(s.x1 - s.x0, 0.6) and s.heads[0]["window"]["xrange"] == [-0.7, 1.7]
    holds(lambda r: in_disc(s.x0 - 0.2, s.y0 - 0.1, r), r=0.3)


def test_jitter_is_uniform_in_a_disc():
    s = Sample("rjitter r/2 -w 5e5,6e5,-9,9 -s 13", copies("x,y,r", "550000,1,3\n550000,1,1", 5000))
    dx, dy = (s.x - 550000) / s.r, (s.y - 1) / s.r
    holds(lambda r: in_disc(dx, dy, r) + [dx[1:] * dx[:-1]], r=0.5)


def test_jitter_at_the_edge():
    on_edge = copies("x,y", "0,0.5", 100)
    s = Sample("rjitter 0.2 -w unit -N 100 -s 14", on_edge)
    assert np.all(s.n == 100) and s.x.min() > 0
    holds(lambda r: [s.x - 4 * r / (3 * np.pi), s.y - 0.5], r=0.2)
    s = Sample("rjitter 0.2 --no-retry -w unit -N 300 -s 15", on_edge)
    holds(lambda p: s.n - 100 * p, p=0.5)
    s = Sample("rjitter 0.2 --giveup 3 -q -w unit -N 1000 -s 16", on_edge)
    holds(lambda tries: (s.x == 0) - 0.5**tries, tries=3)
    s = Sample("rjitter 0.3 --trim -w 'POLYGON((0 0,1 0,0 1,0 0))' -s 17", copies("x,y", "0.4,0.4", 5000))
    holds(lambda r: in_disc(s.x - 0.4, s.y - 0.4, r), r=0.2 / np.sqrt(2))


def in_ball(steps, r):
    """Residuals for displacements, one axis to a row, that are uniform in a ball."""
    dim = len(steps)
    assert (steps**2).sum(0).max() <= (1.1 * r) ** 2
    return [*steps, *(steps**2 - r**2 / (dim + 2)), steps[0] * steps[-1], (steps**2).sum(0) ** (dim / 2) - r**dim / 2]


def test_shift_and_jitter_in_boxes():
    cube, centre = "-w -1,1,-1,1,-1,1", copies("x,y,z", "0,0,0", 1)
    for tool in "rshift --radius 0.4", "rjitter 0.4", "rjitter 0.4 --no-retry":
        s = Sample(f"{tool} {cube} -N 3000 -s 31", centre)
        holds(lambda r: in_ball(np.array([s.x, s.y, s.z]), r), r=0.4)
    s = Sample(f"rjitter 2 --trim {cube},-0.3,1 -s 32", copies("x,y,z,x4", "0,0,0,0", 3000))
    holds(lambda r: in_ball(np.array([s.x, s.y, s.z, s.x4]), r), r=0.3)
    s = Sample(f"rjitter 0.2 {cube} -s 33", copies("x,y,z", "0,0,1", 9000))
    holds(lambda r: 1 - s.z - 3 * r / 8, r=0.2)
    s = Sample(f"rshift --depth 0.5 {cube} -N 12000 -s 34", copies("x,y,z", "0,0,1", 1))
    assert np.all(s.n == 1)
    holds(lambda d: [s.z, s.x**2 - 1 / 3, 1 - abs(s.z) - d / 4], d=0.5)
    s = Sample(f"rpoispp 20 {cube} -N 500 -s 35 | rshift --width 0.1 --height 0.2 --depth 0.5 --edge erode -s 36")
    holds(lambda rate: s.n - rate * 1.8 * 1.6, rate=20)


def test_jittered_segments():
    segments = copies("x0,y0,x1,y1", "0,0.5,0.6,0.5", 50000)
    s = Sample("rjitter 0.2 --no-clip -w unit -s 18", segments)
    holds(lambda r: in_disc(s.x1 - 0.6, s.y1 - 0.5, r) + [s.x0 - 4 * r / (3 * np.pi), (s.y0 - 0.5) * (s.y1 - 0.5)],
          r=0.2)
    s = Sample("rjitter 0.2 -w unit -s 19", segments)
    assert s.n[0] == 50000 and s.x0.min() >= 0
    holds(lambda half: (s.x0 < 1e-12) - half, half=0.5)


def equally_likely(draws, outcomes):
    """Each row of draws must be one of the outcomes, and those equally often."""
    hits = [np.all(draws == outcome, axis=1) for outcome in outcomes]
    assert np.all(np.sum(hits, axis=0) == 1)
    holds(lambda p: [hit - p for hit in hits] + [np.sum(hits[::2], axis=0) - p * len(hits[::2])], p=1 / len(hits))


MARKED = table("x,y,id,twice,plot", range(5), [0] * 5, range(5), range(0, 10, 2), [7, 8, 7, 8, 7])


def test_labels_are_permuted():
    s = Crowd(30000, "rlabel -s 20", table("x,y,id,twice", range(4), [0] * 4, range(4), range(0, 8, 2)))
    assert np.all(s.twice == 2 * s.id) and np.all(s.x.reshape(-1, 4) == range(4))
    equally_likely(s.id.reshape(-1, 4), list(itertools.permutations(range(4))))
    s = Crowd(30000, "rlabel --group plot --column id -s 21", MARKED)
    assert np.all(s.twice == 2 * s.x)
    equally_likely(s.id.reshape(-1, 5), [(a, p, b, q, c) for a, b, c in itertools.permutations((0, 2, 4))
                                         for p, q in ((1, 3), (3, 1))])
    s = Crowd(30000, "rlabel --labels 1,1,2,2,2 -s 22", MARKED)
    equally_likely(s.type.reshape(-1, 5), sorted(set(itertools.permutations((1, 1, 2, 2, 2)))))


def test_labels_with_replacement():
    s = Crowd(30000, "rlabel --replace --group plot -s 23", MARKED)
    equally_likely(s.id.reshape(-1, 5)[:, :4], list(itertools.product((0, 2, 4), (1, 3), repeat=2)))
    s = Sample("rlabel --replace --labels 1,1,2 -N 8000 -s 24", MARKED)
    ones = s.total(s.type == 1)
    holds(lambda p: [ones - 5 * p, ones * (ones - 1) - 20 * p**2], p=2 / 3)


def test_quadrats_are_resampled():
    points = table("x,y,id", [-1.9, -0.8, -1.7, -0.6], [0.1, 0.2, 3.3, 3.4], range(4))
    for options, outcomes in [("", itertools.permutations(range(4))), ("--replace", itertools.product(range(4), repeat=2))]:
        s = Crowd(30000, f"quadratresample --nx 2 {options} -w -2,0,0,6 -s 25", points)
        assert np.allclose(s.x % 1, (s.id + 1) / 10) and np.allclose(s.y % 3, (s.id + 1) / 10)
        source = np.full((len(s.n), 4), -1)
        source[s.sim, (s.x > -1) + 2 * (s.y > 3)] = s.id
        equally_likely(source[:, 1:3] if options else source, list(outcomes))


def test_association_types():
    reference = table("x,y", [0, 100], [0, -50])
    for kind, fourth, square in ("C", 1 / 5, 1 / 3), ("U", 1 / 3, 1 / 2), ("G", 8, 2):
        s = Sample(f"rassoc {kind} 30000 2 -s 26", reference)
        far = s.x > 50
        dx, dy = s.x - 100 * far, s.y + 50 * far
        squared = dx**2 + dy**2
        holds(lambda r, half: [dx, dy, dx * dy, dx**2 - dy**2, squared - square * r**2, squared**2 - fourth * r**4,
                               far - half], r=2, half=0.5)


def test_association_of_type_i():
    reference = table("x,y", [0, 3, 1000, 1000], [0, 4, 1000, 1001])
    s = Sample("rassoc I 60000 0.7 -s 27", reference)
    low, high = np.hypot(s.x, s.y) < 10, np.hypot(s.x - 1000, s.y - 1000) < 10
    loose = ~low & ~high
    holds(lambda p: loose - (1 - p), p=0.7)
    holds(lambda half: [s.x[loose] - 1000 * half, s.y[loose] - 1001 * half], half=0.5)
    s = Sample("rassoc I 40000 1 -s 28", reference)
    low = s.x < 500
    holds(lambda a, b: [(s.x[low] - 1.5) ** 2 + (s.y[low] - 2) ** 2 - 6.25 - a**2 / 3,
                        (s.x[~low] - 1000) ** 2 - b**2 / 6], a=5, b=1)


main(globals())
