summary: Three additions to one register are renamed in one cycle
credit: Lutskyi, Dolholenko, Aksonenko and Storozhuk, Modelling a Restricted Dataflow Implementation in a Superscalar Processor
init: {a0: 1, a1: 2, a2: 3, a3: 4}
source: |2
  add a0, a1, a0
  add a0, a2, a0
  add a0, a3, a0
machines:
  - {name: rdf, extends: rdf, caches: null, memory: {latencyCycles: 0}}
expect:
  rdf:
    # The paper gives the links, and that renaming does not pause. The cycles follow from our timing.
    stages: [allocate, start, commit]
    rows: [[3, 6, 9], [3, 7, 10], [3, 8, 11]]
    registers: {x10: 10}
    tables:
      - {cycle: 3, table: stations, columns: [tag, Qj, Qk], having: busy, rows: [[0, null, null], [1, null, 0], [2, null, 1]]}
      - {cycle: 3, table: registers, columns: [register, tag], having: tag, rows: [[x10, 2]]}
      - {cycle: 9, table: registers, columns: [register, tag], having: tag, rows: [[x10, 2]]}
