summary: What renaming loads gave the RS/6000, on the Livermore loops
credit: Grohoski, Machine Organization of the IBM RISC System/6000 Processor, 1990
programs: [livermore-01, livermore-02, livermore-03, livermore-04, livermore-05, livermore-06, livermore-07,
  livermore-08, livermore-09, livermore-10, livermore-11, livermore-12, livermore-13, livermore-14]
measure: { warmup: 20000 }
machines:
  - {name: one-spare-register, extends: rs6000, core: {spareRegisters: 1}}
  - rs6000
  - america
notes: >-
  With one spare register a load must wait until the arithmetic before the last load has been decoded; with eight, the
  fixed-point unit runs ahead. AMERICA gains again from its quicker branch and from stores that skip decoding.
