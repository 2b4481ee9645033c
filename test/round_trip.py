"""Seeded random records go through every format that fits them, and must come back the same.

Numbers are compared as they are spelt, so 1.70 must not become 1.7."""

import json
import random
import subprocess

rng = random.Random(1)

NAMES = ["species", "a b", 'say "a"', "größe", "back\\slash", "id", "X", "x_", "y__", "type", "z"]
CELLS = ["null", "0", "1.70", "1e3", "-0.0", "9007199254740993", "18446744073709551615", "true",
         '"007"', '"12"', '""', '"NA"', '"a,b\\n\\"c\\""', '"=1+1"', '"🌲"', '[1,{"a":2.50}]']
WINDOWS = [
    {"type": "rectangle", "xrange": [-1, 9], "yrange": [-1, 9]},
    {"type": "disc", "centre": [4, 4], "radius": 7.5},
    {"type": "Polygon", "coordinates": [[[-1, -1], [20, -1], [-1, 20], [-1, -1]]]},
    {"type": "mask", "xrange": [0, 16], "yrange": [0, 16], "dim": [2, 2], "runs": [1, 3]},
]
CRS = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::27700"}}


def number():
    return repr(rng.uniform(0.001, 8))


def cell():
    return rng.choice(CELLS) if rng.random() < 0.7 else number()


def tile(i):
    """The tiles lie side by side, and some have a hole."""
    rings = [[[i, 0], [i + 1, 0], [i + 1, 1], [i, 1], [i, 0]]]
    if rng.random() < 0.5:
        top = rng.uniform(0.5, 0.9)
        rings.append([[i + 0.25, 0.25], [i + 0.5, top], [i + 0.75, 0.25], [i + 0.25, 0.25]])
    return json.dumps({"type": "Polygon", "coordinates": rings})


def array(items):
    return "[" + ",".join(items) + "]"


def table(kind, marks):
    first = {"points": ["x", "y"], "segments": ["x0", "y0", "x1", "y1"], "table": ["r"],
             "tessellation": ["geometry"]}[kind]
    rows = [[tile(i) if kind == "tessellation" else number() for _ in first]
            + [cell() for _ in marks] for i in range(rng.choice([1, 2, 17, 4100 // (1 + 99 * len(marks))]))]
    return f'"columns":{json.dumps(first + marks)},"data":{array(map(array, rows))}'


def image():
    width, height = rng.choice([(1, 1), (3, 5), (4099, 2)])
    rows = [[rng.choice(["null", number()]) for _ in range(width)] for _ in range(height)]
    return (f'"xrange":[-2,{width - 2}],"yrange":[0.5,{height + 0.5}],"dim":[{width},{height}],'
            f'"data":{array(map(array, rows))}')


def records(kind):
    marks = rng.sample(NAMES, rng.randrange(4))
    head = {"pointsim": 1, "type": kind, "window": rng.choice(WINDOWS)}
    if rng.random() < 0.5:
        head["crs"] = CRS
    lines = []
    for sim in sorted(rng.sample(range(1, 9), 3)) if rng.random() < 0.5 else [None]:
        body = "" if kind == "window" else "," + (image() if kind == "image" else table(kind, marks))
        lines.append(json.dumps(head | ({"sim": sim} if sim else {}))[:-1] + body + "}\n")
    return "".join(lines).encode()


def convert(text, form):
    return subprocess.run(["ppconvert", "-q", "-f", form], input=text, stdout=subprocess.PIPE,
                          check=True).stdout


def content(text, lost):
    def spelt(numeral):
        return ("number", numeral)

    parsed = [json.loads(line, parse_float=spelt, parse_int=spelt) for line in text.splitlines()]
    return [{k: v for k, v in r.items() if k not in ["version", "history", *lost]} for r in parsed]


# What each format is documented to leave out.
WHOLE = {"json": [], "bin": []}
FORMATS = {
    "points": WHOLE | {"geojson": []},
    "segments": WHOLE | {"geojson": []},
    "tessellation": WHOLE | {"geojson": ["window"]},
    "image": WHOLE | {"asc": ["window", "sim", "crs"]},
    "window": WHOLE,
    "table": WHOLE,
}

for kind, formats in FORMATS.items():
    for _ in range(8):
        original = records(kind)
        for form, lost in formats.items():
            back = convert(convert(original, form), "json")
            assert content(back, lost) == content(original, lost), (form, original[:999], back[:999])
