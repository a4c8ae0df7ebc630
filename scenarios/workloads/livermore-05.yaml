summary: Livermore loop 5, tridiagonal elimination, with a recurrence through two operations
program: livermore-05.s
