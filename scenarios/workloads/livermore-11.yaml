summary: Livermore loop 11, first sum, with a recurrence through one addition
program: livermore-11.s
