summary: Walk of a scattered linked cycle through 2 MiB, one cache miss after another
program: pointer-chase.s
