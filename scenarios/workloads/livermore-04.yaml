summary: Livermore loop 4, banded linear equations, with inner products with a stride
program: livermore-04.s
