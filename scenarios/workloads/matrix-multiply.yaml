summary: Product of two 36 by 36 integer matrices, with regular loops and independent multiplications
program: matrix-multiply.s
