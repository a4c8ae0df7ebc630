summary: Search for every packing of nine pieces in a box, with short loops that end early
program: puzzle.s
