summary: Livermore loop 3, inner product, with one chain of multiply-adds
program: livermore-03.s
