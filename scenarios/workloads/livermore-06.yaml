summary: Livermore loop 6, general linear recurrence, with an inner loop that grows
program: livermore-06.s
