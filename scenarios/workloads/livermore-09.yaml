summary: Livermore loop 9, integrate predictors, with a weighted sum in each row
program: livermore-09.s
