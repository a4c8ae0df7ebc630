summary: Recursive sort of 2,900 integers, with branches that are hard to predict
program: quicksort.s
