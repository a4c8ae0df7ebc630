summary: Livermore loop 14, one-dimensional particle in cell, with a gather and a scatter
program: livermore-14.s
