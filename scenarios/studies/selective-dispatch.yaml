summary: Stations that await fewer operands need fewer comparators
credit: Silva, Otimização do Despacho de Múltiplas Instruções em Arquiteturas Super Escalares, 2000
notes: >
  With 48 stations, mostly for one missing operand, 55% of the comparators give 95% of the speed. Spent on fewer
  stations of one kind, the same comparators give 75%. The thesis counts operands but simulates no such machine, so the
  sizes are ours.
stats: [core.allocation.comparatorsPerBus, core.dispatchStalls.station]
program: ../workloads/quicksort.s
measure: { warmup: 50000 }
machines:
  - name: uniform
    extends: silva-8
    core:
      dispatchRules: []
      allocation: { use: selective, awaits: { two: 2, three: 3 } }
    stations:
      two: { count: 46, serves: [int, mul, div, branch, load, store, fadd, fmul, fdiv] }
      three: { count: 2, serves: [int, mul, div, branch, load, store, fadd, fmul, fdiv] }
  - name: selective
    extends: silva-8
    core:
      dispatchRules: []
      allocation: { use: selective, awaits: { none: 0, one: 1, two: 2, three: 3 } }
    stations:
      none: { count: 8, serves: [int, mul, div, branch, load, store, fadd, fmul, fdiv] }
      one: { count: 28, serves: [int, mul, div, branch, load, store, fadd, fmul, fdiv] }
      two: { count: 10, serves: [int, mul, div, branch, load, store, fadd, fmul, fdiv] }
      three: { count: 2, serves: [int, mul, div, branch, load, store, fadd, fmul, fdiv] }
  - name: fewer-stations
    extends: silva-8
    core:
      dispatchRules: []
      allocation: { use: selective, awaits: { two: 2, three: 3 } }
    stations:
      two: { count: 24, serves: [int, mul, div, branch, load, store, fadd, fmul, fdiv] }
      three: { count: 2, serves: [int, mul, div, branch, load, store, fadd, fmul, fdiv] }
