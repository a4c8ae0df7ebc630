summary: Recursive sort of 3,000 integers, with branches that are hard to predict
program: quicksort.s
