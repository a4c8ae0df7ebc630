summary: A producer in the same group overrides the alias table
credit: Lutskyi, Dolholenko, Aksonenko and Storozhuk, Modelling a Restricted Dataflow Implementation in a Superscalar Processor
init: {x1: 1, x2: 2, x3: 3, x4: 4}
source: |2
  add x3, x1, x3
  add x3, x3, x2
  add x5, x3, x4
machines:
  - {name: rdf, extends: rdf, caches: null, memory: {latencyCycles: 0}}
expect:
  rdf:
    # The paper gives the links, and that renaming does not pause. The cycles follow from our timing.
    stages: [allocate, start, commit]
    rows: [[3, 6, 9], [3, 7, 10], [3, 8, 11]]
    registers: {x3: 6, x5: 10}
    tables:
      - {cycle: 3, table: stations, columns: [tag, Qj, Qk], having: busy, rows: [[0, null, null], [1, 0, null], [2, 1, null]]}
      - {cycle: 3, table: registers, columns: [register, tag], having: tag, rows: [[x3, 1], [x5, 2]]}
      - {cycle: 9, table: registers, columns: [register, tag], having: tag, rows: [[x3, 1], [x5, 2]]}
