summary: Livermore loop 7, equation of state, with long independent expressions
program: livermore-07.s
