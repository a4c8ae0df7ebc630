summary: Livermore loop 12, first difference, with short independent iterations
program: livermore-12.s
