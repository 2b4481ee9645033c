"""ppenvelope and ppcompare, against plain twins, and for their level and power."""

import json
import subprocess

import numpy as np
from harness import main, run


def envelope(options, observed, simulations):
    with open("observed.json", "wb") as file:
        file.write(observed)
    return json.loads(subprocess.check_output(f"ppenvelope -q -j1 {options} observed.json".split(), input=b"".join(simulations)))


def patterns(command, stdin=b""):
    return run(command, stdin).splitlines(keepends=True)


def results(command, stdin=b""):
    return [json.loads(line) for line in patterns(command, stdin)]


def p_values(command, stdin=b""):
    return np.array([test["p"] for test in results(command, stdin)])


def columns(table):
    return {name: np.array([row[c] for row in table["data"]]) for c, name in enumerate(table["columns"])}


def keeps_level(p, levels=(0.05, 0.25, 0.5)):
    for level in levels:
        rate = (p <= level).mean()
        assert abs(rate - level) < 3.3 * np.sqrt(level * (1 - level) / len(p)), (level, rate)


def rank_p_values(curves):
    """Each curve's p-value by extreme rank length."""
    count = len(curves)
    rank = (curves[:, None] > curves).sum(1) + ((curves[:, None] == curves).sum(1) + 1) / 2
    profiles = [tuple(row) for row in np.sort(np.minimum(rank, count + 1 - rank))]
    return np.array([sum(other <= own for other in profiles) for own in profiles]) / count


def in_turn(options, studies):
    """Tests each study against the others. If all are treated alike, at most k of the p-values are k / count or less."""
    tests = [envelope(options, studies[i], studies[:i] + studies[i + 1 :]) for i in range(len(studies))]
    p = np.sort([test["p"] for test in tests])
    assert np.allclose(p, [(p <= own).mean() for own in p]), (options, p)
    return tests


def check(function, observed, simulations, level):
    ours = envelope(f"{function} --rmax 0.2 --level {level}", observed, simulations)
    column = dict(zip(ours["columns"], np.array(ours["data"], float).T))
    tables = map(json.loads, run(f"ppstat {function} --rmax 0.2 -f json", observed + b"".join(simulations)).splitlines())
    curves = np.array([np.array(t["data"], float)[:, 1] for t in tables])
    curves = curves[:, ~np.isnan(curves).all(0)]
    shown = curves[0].copy()
    for k in range(curves.shape[1]):
        curves[:, k] = np.where(np.isnan(curves[:, k]), curves[:, k - 1] if k else 0, curves[:, k])
    count, p = len(curves), rank_p_values(curves)
    kept, depth, ordered = curves[p > level], max(int(level * count / 2), 1), np.sort(curves[1:], 0)
    outside = (curves[0] > kept.max(0)).astype(int) - (curves[0] < kept.min(0))
    twin = {function.split()[0]: shown, "mean": curves[1:].mean(0), "lower": kept.min(0), "upper": kept.max(0),
            "pointwise_lower": ordered[depth - 1], "pointwise_upper": ordered[-depth], "outside": outside}
    for name, values in twin.items():
        np.testing.assert_allclose(column[name], values, rtol=1e-12, err_msg=f"{function} {name}")
    assert (ours["p"], ours["level"], ours["nsim"], ours["pointwise_level"]) == (p[0], level, count - 1, 2 * depth / count)
    for name, side in ("above", 1), ("below", -1):
        listed = [any(lo <= r <= hi for lo, hi in ours[name]) for r in column["r"]]
        assert listed == list(outside == side)
    return ours


def test_twin():
    clustered, = patterns("rthomas 12 0.03 5 -w unit -s 1")
    null = patterns("runifpoint 60 -w unit -N 79 -s 2")
    for function in "K", "L", "pcf", "G", "F --locations 500":
        assert check(function, clustered, null, 0.1)["p"] <= 0.1
    check("L", null[0], null[1:], 0.05)


def test_twin_with_ties_and_empty_replicates():
    sparse = patterns("rpoispp 3 -w unit -N 99 -s 3")
    assert sum(b'"data":[]' in line for line in sparse) > 1
    observed, = patterns("runifpoint 7 -w unit -s 4")
    for function in "K --correction border", "L", "G":
        check(function, observed, sparse, 0.2)


def test_each_pattern_in_turn_gives_each_p_once():
    """So if the patterns are exchangeable, the level is exact."""
    tests = in_turn("L", patterns("rpoispp 60 -w unit -N 40 -s 5"))
    assert sorted(t["p"] for t in tests) == [i / 40 for i in range(1, 41)]
    assert all((t["p"] <= 0.05) == bool(t["above"] or t["below"]) for t in tests)


def test_sparse_and_uneven_patterns_are_exchangeable():
    """Undefined values, absent types and default distances must not set the observed pattern apart."""
    sparse = patterns("rpoispp 2 -w unit -N 20 -s 7")
    assert sum(b'"data":[]' in line for line in sparse) > 1
    for function in "L", "K --correction border", "pcf", "G":
        in_turn(function, sparse)
    in_turn("K --from a --to b", patterns("rmpoispp 1,9 --types a,b -w unit -N 20 -s 8"))
    in_turn("L --lambda 5+99*x", patterns("rpoispp 5+99*x -w unit -N 20 -s 10"))
    tests = in_turn("G", patterns("rthomas 4 0.1 9 -w unit -N 20 -s 9"))
    assert len({test["data"][-1][0] for test in tests}) == 1


def keyed(model, count, nsim, seed):
    """Replicates for each of some images, with the key `image`."""
    return [
        line.replace(b'"window"', b'"keys":{"image":%d},"window"' % (i // nsim), 1)
        for i, line in enumerate(patterns(f"{model} -w unit -N {count * nsim} -s {seed}"))]


def tested(options, observed, simulations):
    with open("observed.json", "wb") as file:
        file.write(b"".join(observed))
    return results(f"ppenvelope -q {options} observed.json", b"".join(simulations))


R = "--r 0.02,0.04,0.06,0.09,0.12,0.16,0.2,0.25"


def test_rate_under_the_null():
    tests = tested(f"L {R}", keyed("runifpoint 40", 400, 1, 6), keyed("runifpoint 40", 400, 19, 7))
    assert [test["keys"]["image"] for test in tests] == list(range(400))
    keeps_level(np.array([test["p"] for test in tests]))


def test_rate_with_under_two_points():
    """Ties can only lower it."""
    tests = tested(f"L {R}", keyed("rpoispp 2", 1000, 1, 8), keyed("rpoispp 2", 1000, 19, 9))
    assert 0.02 < np.mean([test["p"] <= 0.05 for test in tests]) < 0.05 + 3 * np.sqrt(0.05 * 0.95 / 1000)


def test_pool_is_the_test_of_weighted_means():
    observed, null = keyed("rpoispp 8", 5, 1, 10), keyed("rpoispp 8", 5, 39, 11)
    pooled, = tested(f"L {R} --pool", observed, null)
    lines = [line for i in range(5) for line in [observed[i]] + null[39 * i : 39 * i + 39]]
    curves = np.array([[row[1] for row in t["data"]] for t in results(f"ppstat L {R} -f json", b"".join(lines))], float)
    weights = np.array([len(json.loads(line)["data"]) for line in lines])[:, None] * ~np.isnan(curves)
    means = (np.nan_to_num(curves) * weights).reshape(5, 40, -1).sum(0) / weights.reshape(5, 40, -1).sum(0)
    np.testing.assert_allclose(columns(pooled)["L"], means[0], rtol=1e-12)
    np.testing.assert_allclose(columns(pooled)["mean"], means[1:].mean(0), rtol=1e-12)
    assert (pooled["p"], pooled["patterns"]) == (rank_p_values(means)[0], 5)


def test_pool_keeps_its_level():
    null = keyed("rpoispp 15", 4, 20, 12)
    for function in "L", "G":
        tests = in_turn(f"{function} --pool", [b"".join(null[i::20]) for i in range(20)])
        assert len({test["p"] for test in tests}) == 20


def test_pool_finds_what_single_images_miss():
    observed, null = keyed("rthomas 80 0.03 0.5", 30, 1, 13), keyed("rpoispp 40", 30, 99, 14)
    assert np.mean([test["p"] <= 0.05 for test in tested(f"L {R}", observed, null)]) < 0.6
    assert tested(f"L {R} --pool", observed, null)[0]["p"] <= 0.02


def test_pairs_keep_their_level():
    """Type c is so rare that most patterns lack it."""
    null = patterns("rmpoispp 20,20,0.5 --types a,b,c -w unit -N 20 -s 15")
    tests = in_turn("L --pairs --pool", null)
    assert all({tuple(row[-2:]) for row in test["data"]} >= {("a", "b"), ("c", "a"), ("b", "c")} for test in tests)


def walks(rng, *shape):
    return rng.normal(size=(*shape, 12)).cumsum(-1)


def long_table(header, curves):
    """A row for each value, after its indices in the array. The first index counts from 1."""
    return (header + "\n" + "".join(
        ",".join(map(str, (index[0] + 1, *index[1:], value))) + "\n" for index, value in np.ndenumerate(curves))).encode()


def test_curves_keep_their_level_and_have_power():
    rng = np.random.default_rng(1)
    null = walks(rng, 19, 400)
    for shift in 0, 8:
        observed = walks(rng, 400) + shift
        with open("observed.csv", "wb") as file:
            file.write(long_table("sim,site,r,height", observed[None]))
        p = p_values("ppenvelope curves observed.csv", long_table("sim,site,r,height", null))
        assert list(p[:20]) == [rank_p_values(np.vstack([observed[i], null[:, i]]))[0] for i in range(20)]
        if shift:
            assert (p <= 0.05).mean() > 0.7
        else:
            keeps_level(p)


def test_maps_keep_their_level_and_find_the_risk():
    risk = "ppdensity --risk case --sigma 0.1 --dim 16"
    run("rmpoispp '40+2500*exp(-((x-0.25)^2+(y-0.75)^2)/0.01)',400 --types case,control -w unit -s 1 -o study.json")
    null = patterns(f"rlabel study.json -N 199 -s 2 | {risk}")
    assert len({test["p"] for test in in_turn("curves", null[:20])}) == 20
    found = envelope("curves", run(f"{risk} study.json"), null)
    side = np.array(found["data"])
    assert found["p"] <= 0.01 and found["pixels_above"] == (side == 1).sum()
    assert side[3:5, 3:5].min() == 1 and side[8:].max() == side[:, 8:].max() == 0


def compared(curves, options=""):
    """A test for each of the curves' first index; the second is the group, and the third the patient in it."""
    rows = "".join(f"{study},g{group},p{group}-{patient},{image},{r},{value}\n"
                   for (study, group, patient, image, r), value in np.ndenumerate(curves))
    return results(f"ppcompare group -N 39 -s 1 {options}", f"from,group,patient,image,r,value\n{rows}".encode())


def test_comparison_keeps_its_level_and_has_power():
    curves = walks(np.random.default_rng(2), 300, 3, 5, 1)
    tests = compared(curves)
    np.testing.assert_allclose(columns(tests[0])["value"], curves[0].mean((1, 2)).ravel())
    keeps_level(np.array([test["p"] for test in tests]))
    curves[:, 1] += 6
    assert np.mean([test["p"] <= 0.05 for test in compared(curves[:50])]) > 0.7


def test_comparison_by_units_keeps_its_level_when_a_patient_has_several_images():
    rng = np.random.default_rng(3)
    curves = walks(rng, 200, 2, 6, 1) + walks(rng, 200, 2, 6, 3) / 3
    keeps_level(np.array([test["p"] for test in compared(curves, "--unit patient")]))
    assert np.mean([test["p"] <= 0.05 for test in compared(curves[:60])]) > 0.2


main(globals())
