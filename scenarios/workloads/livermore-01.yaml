summary: Livermore loop 1, hydrodynamics fragment, with independent iterations
program: livermore-01.s
