summary: Livermore loop 13, two-dimensional particle in cell, with addresses computed from floating-point values
program: livermore-13.s
