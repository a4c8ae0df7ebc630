summary: How large a window the restricted-dataflow core can use, and what its short cuts cost
credit: Lutskyi, Dolholenko, Aksonenko and Storozhuk, Modelling a Restricted Dataflow Implementation in a Superscalar Processor
notes: >
  The paper says that it settled these sizes, but gives none. Here IPC is 1.89, 3.47, 4.29 and 4.32 with 8, 16, 32 and
  64 rows a pool and six times as many reorder-buffer entries, so the preset's 32 is the knee. Pseudo-FIFO selection is
  within 0.6% of true oldest-first, and binding ports early costs 2%.
stats: [core.dispatchStalls.station, core.dispatchStalls.reorderBuffer]
program: ../workloads/livermore-07.s
measure: { warmup: 20000 }
machines:
  - name: rows-8
    extends: rdf
    core: { reorderBufferEntries: 48 }
    stations:
      integer: { count: 8, serves: [int, branch, mul, div] }
      float: { count: 8, serves: [fadd, fmul, fdiv] }
      memory: { count: 8, serves: [load, store] }
  - name: rows-16
    extends: rdf
    core: { reorderBufferEntries: 96 }
    stations:
      integer: { count: 16, serves: [int, branch, mul, div] }
      float: { count: 16, serves: [fadd, fmul, fdiv] }
      memory: { count: 16, serves: [load, store] }
  - rdf
  - name: rows-64
    extends: rdf
    core: { reorderBufferEntries: 384 }
    stations:
      integer: { count: 64, serves: [int, branch, mul, div] }
      float: { count: 64, serves: [fadd, fmul, fdiv] }
      memory: { count: 64, serves: [load, store] }
  - { name: oldest-first, extends: rdf, core: { select: oldest } }
  - { name: unbound-ports, extends: rdf, core: { ports: null } }
