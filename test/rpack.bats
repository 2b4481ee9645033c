load common

CUBE=0,1,0,1,0,1

@test "packings have no overlaps, and keep their laws" {
    law pack
}

@test "rpack is reproducible" {
    reproducible rpack 'runif(1, 3)' --n 300 --fraction 0.75 -w "$DATA/south-africa.geojson"
    rpack 1 --n 33000 --fraction 0.62 --periodic -w unit -s 1 -f bin -j1 >one
    rpack 1 --n 33000 --fraction 0.62 --periodic -w unit -s 1 -f bin -j3 | same - one
    pinned 1262194498 rpack 0.1 --n 130 --periodic -w $CUBE
}

@test "rpack takes a count, a fraction or both" {
    rpack 0.05 --fraction 'pi/8' -w unit | satisfies '(.data | length) == 50 and .data[0][2] == 0.05'
    rpack r -D r=0.1 --n 3 -w $CUBE | satisfies '.columns == ["x", "y", "z", "radius"]'
    rpack 1 --n 0 --fraction 0.5 -w unit | satisfies '.data == []'
    rpack 1 --n 1 --fraction 0.99 -w disc:1 | satisfies '.data[0][2] > 0.99'
    refuses 2 'give --n, --fraction or both' rpack 1 -w unit
}

@test "rpack refuses the impossible, and says how far it got with the rest" {
    refuses 1 'spheres is denser than 0.7405' rpack 1 --n 500 --fraction 0.75 -w $CUBE -s 1
    refuses 1 'discs is denser than 0.9069' rpack 0.1 --n 29 -w unit -s 1
    refuses 1 'is denser than 1' rpack 'runif(0.01, 0.2)' --n 100 -w unit -s 1
    # Two equal discs fill at most pi / (3 + sqrt(8)) = 0.5390 of a square.
    refuses 1 'jammed at a fraction of 0.53' rpack 1 --n 2 --fraction 0.6 -w unit -s 1
    refuses 1 'jammed at a fraction of 0.6' rpack 1 --n 200 --fraction 0.7 --periodic -w $CUBE -s 1
    refuses 1 'no room in the window for a radius of 0.6' rpack 0.6 --n 1 --periodic -w 0,9,0,1 -s 1
    refuses 1 'no room in the window' rpack 0.5 --n 1 -w 'POLYGON((0 0,9 0,0 1,0 0))' -s 1
}

@test "rpack refuses what has no meaning" {
    refuses 2 'radius is -1, but must be positive' rpack --radius -1 --n 5 -w unit
    refuses 1 'but must be positive' rpack 'rnorm(0, 0.01)' --n 50 -w unit -s 1
    refuses 2 'radius' rpack x --n 5 -w unit
    refuses 2 'cannot use an image' rpack @<(ppimage 0.1 -w unit) --n 5
    refuses 1 'more than --max-points' rpack 1e-9 --fraction 0.5 -w unit
    refuses 1 '--periodic needs a rectangular window or a box' rpack 0.1 --n 5 --periodic -w disc:1
    refuses 1 'not in 4' rpack 0.1 --n 5 -w $CUBE,0,1
    refuses 0 'can make particles overlap' rpack 0.1 --n 5 -w unit --digits 3 -s 1
}
