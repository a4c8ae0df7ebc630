summary: Livermore loop 2, incomplete Cholesky conjugate gradient, with loops that halve in length
program: livermore-02.s
