summary: What static scheduling gains on HSP, from none through each global step
programs: [permutations, towers, queens, matrix-multiply, puzzle, quicksort, bubble-sort, tree-sort]
machines:
  - {name: none, extends: hsp, core: {scheduler: {mode: none}}}
  - {name: local, extends: hsp, core: {scheduler: {mode: local}}}
  - {name: regions, extends: hsp, core: {scheduler: {mode: global, hoist: false}}}
  - {name: global, extends: hsp, core: {scheduler: {mode: global}}}
  - {name: fill-all, extends: hsp, core: {scheduler: {mode: global, fill: all}}}
notes: >-
  The core is the same throughout. local moves ops within basic blocks and fills the delays of loop branches and jumps.
  regions instead follows branches and calls, unrolls loops and turns short branches into guards, but hoists nothing;
  global does it all. fill-all also fills the delays of side exits, as the HSP report proposes: the code grows and
  misses more, but a region that is left early costs less.
