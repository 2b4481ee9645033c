"""ppplot, judged by the pixels of its PNG."""

import struct
import zlib

import numpy as np
from harness import main, run

DARK, BRIGHT = (0x44, 0x01, 0x54), (0xFD, 0xE7, 0x25)  # the ends of the colour bar


def unfilter(kind, line, above):
    out = bytearray(3)
    above = bytes(3) + above
    for i, byte in enumerate(line):
        a, b, c = out[i], above[i + 3], above[i]
        guess = min((a, b, c), key=lambda v: abs(a + b - c - v)) if kind == 4 else (0, a, b, (a + b) // 2)[kind]
        out.append((byte + guess) % 256)
    return bytes(out[3:])


class Picture:
    """A bare map, cropped to what is not white. Indexed by shares of its width and height, from the lower left."""

    def __init__(self, command, options=""):
        png = run(command + " | ppplot -q -f png --no-axes --no-legend --width 144 --dpi 72 " + options)
        width, height = struct.unpack_from(">II", png, 16)
        at, packed = 8, b""
        while at < len(png):
            size, name = struct.unpack_from(">I4s", png, at)
            packed += png[at + 8 : at + 8 + size] if name == b"IDAT" else b""
            at += size + 12
        raw, lines = zlib.decompress(packed), [bytes(3 * width)]
        for at in range(0, len(raw), 3 * width + 1):
            lines.append(unfilter(raw[at], raw[at + 1 : at + 1 + 3 * width], lines[-1]))
        pixels = np.frombuffer(b"".join(lines[:0:-1]), np.uint8).reshape(height, width, 3).astype(int)
        rows, columns = np.nonzero((pixels < 250).any(2))
        self.pixels = pixels[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1]

    def __getitem__(self, place):
        return tuple(self.pixels[int(place[1] * self.pixels.shape[0]), int(place[0] * self.pixels.shape[1])])


def test_points_are_in_place_at_a_true_aspect():
    picture = Picture("printf 'x,y,type\\n11,1.5,b\\n13,0.5,a\\n'", "-w 10,14,0,2 --dot 8")
    assert abs(picture.pixels.shape[1] / picture.pixels.shape[0] - 2) < 0.06
    assert picture[0.75, 0.25] == (0x00, 0x72, 0xB2) and picture[0.25, 0.75] == (0xD5, 0x5E, 0x00)
    assert picture[0.25, 0.25] == picture[0.75, 0.75] == (255, 255, 255)


def test_images_are_the_right_way_up_and_under_the_points():
    run("ppimage '(x > 0.5) * (y > 0.5)' -w unit --dim 2 -o corner.asc")
    picture = Picture("printf 'x,y\\n0.25,0.25\\n'", "--image corner.asc --dot 8")
    assert picture[0.75, 0.75] == BRIGHT and picture[0.75, 0.25] == picture[0.25, 0.75] == DARK
    assert picture[0.25, 0.25] == (255, 255, 255)


def test_rare_types_lie_over_common_ones():
    picture = Picture("printf 'x,y,type\\n1,1,a\\n1,1,b\\n1,1,b\\n'", "-w square:2 --dot 8")
    assert picture[0.5, 0.5] == (0x00, 0x72, 0xB2)


def test_a_signed_image_is_centred_on_zero():
    picture = Picture("ppimage 'ifelse(x < 1, -1, ifelse(x < 2, 0, 9))' -w 0,3,0,1 --dim 3")
    assert picture[0.5, 0.5] == (0xEF, 0xEF, 0xEF) and picture[0.85, 0.5] == (0xB0, 0x1E, 0x2C)


def test_an_image_fills_its_window():
    picture = Picture("ppimage 1 -w disc:1 --dim 7")
    turns = np.linspace(0, 2 * np.pi, 60)
    assert len({picture[0.5 + 0.47 * np.cos(t), 0.5 + 0.47 * np.sin(t)] for t in turns}) == 1


def test_a_slice_cuts_spheres_to_scale():
    picture = Picture("printf 'x,y,z,r\\n10,10,10,5\\n3,3,1,2\\n'", "-w 0,20,0,20,0,20 --radius r --slice 13 --mark none")
    inked = (picture.pixels[3:-3, 3:-3] < 250).any(2).sum() / picture.pixels[..., 0].size
    assert abs(inked / (np.pi * 4**2 / 400) - 1) < 0.06


def test_holes_stay_empty():
    picture = Picture("ppwindow 'POLYGON((0 0,3 0,3 3,0 3,0 0),(1 1,2 1,2 2,1 2,1 1))'")
    assert picture[0.5, 0.5] == (255, 255, 255) != picture[0.2, 0.2]


def test_many_points_become_a_density():
    picture = Picture("rpoispp '1e6 * (x < 0.5) * (y > 0.5)' -w unit -s 1 -f bin")
    assert picture[0.75, 0.75] == picture[0.25, 0.25] == DARK and picture[0.25, 0.75][1] > 140


main(globals())
