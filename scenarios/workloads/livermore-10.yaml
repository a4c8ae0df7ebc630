summary: Livermore loop 10, difference predictors, with chains of subtractions and many stores
program: livermore-10.s
