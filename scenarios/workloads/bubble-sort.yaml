summary: Exchange sort of 250 integers, whose loads follow close behind its stores
program: bubble-sort.s
