summary: The in-order, lookahead and architectural states of eight instructions, as four schemes hold them
credit: Hsing, Efeito da Predição de Desvios e da Interrupção Precisa no Desempenho de Processadores Super Escalares, 1993, Figures 3.1 and 3.2
notes: >
  Instruction n writes the value n, and has entry n. After cycle 12 all have issued and all but 5, 7 and 8 have
  finished; the latencies that bring this about are ours. After cycle 17, 5 has finished too and 6 has committed.
init: {x1: 1, x2: 0, x3: 0, x5: 5, x9: 7, x10: 8}
source: |
  addi x3, x0, 1
  addi x7, x0, 2
  addi x8, x0, 3
  addi x7, x0, 4
  mul  x4, x5, x1
  addi x3, x0, 6
  div  x8, x9, x1
  div  x3, x10, x1
machines:
  - name: reorderBuffer
    <<: &machine
      predictor: oracle
      units: {int: {latency: 1}, mul: {latency: 9}, div: {latency: 20}}
    core: &core {use: stations, commitWidth: 1, reorderBufferEntries: 8, rename: reorderBuffer}
  - {name: futureFile, <<: *machine, core: {<<: *core, rename: futureFile}}
  - {name: historyBuffer, <<: *machine, core: {<<: *core, rename: {use: historyBuffer, waw: rename}}}
  - {name: checkpoints, <<: *machine, core: {<<: *core, rename: {use: checkpoints, interval: 2}}}
expect:
  reorderBuffer:
    tables:
      - cycle: 12
        table: registers
        columns: [register, value]
        rows: [[x1, 1], [x5, 5], [x9, 7], [x10, 8], [x3, 1], [x4, 0], [x7, 4], [x8, 3]]
      - &lookahead {cycle: 12, table: reorderBuffer, columns: [entry, destination, value], rows: [[5, x4, null], [6, x3, 6], [7, x8, null], [8, x3, null]]}
      - &tags {cycle: 12, table: registers, columns: [register, tag], having: tag, rows: [[x4, 5], [x8, 7], [x3, 8]]}
      - &inOrderLater
        cycle: 17
        table: registers
        columns: [register, value]
        rows: [[x1, 1], [x5, 5], [x9, 7], [x10, 8], [x3, 6], [x4, 5], [x7, 4], [x8, 3]]
  futureFile:
    tables:
      - cycle: 12
        table: registers
        columns: [register, value]
        rows: [[x1, 1], [x5, 5], [x9, 7], [x10, 8], [x3, 1], [x7, 4], [x8, 3]]
      - *lookahead
      - {cycle: 12, table: futureFile, columns: [register, tag, value], rows: [[x7, null, 4], [x4, 5, null], [x8, 7, null], [x3, 8, null]]}
      - *inOrderLater
  historyBuffer:
    tables:
      - *tags
      - {cycle: 12, table: historyBuffer, columns: [entry, destination, old value], rows: [[5, x4, 0], [6, x3, 1], [7, x8, 3], [8, x3, 6]]}
  checkpoints:
    tables:
      - *tags
      # Before instructions 1, 3, 5 and 7.
      - cycle: 12
        table: checkpoints
        columns: [backup, differences]
        rows: [[1, x3=0 x4=0 x7=0 x8=0], [2, x3=1 x4=0 x7=2 x8=0], [3, x3=1 x4=0 x8=3], [4, "x3=6 x4=#5 x8=3"]]
