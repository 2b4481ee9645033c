load common

@test "the neighbour grid finds what a search of every point finds" {
    unit grid
}
