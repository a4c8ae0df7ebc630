summary: What each way of keeping a precise state costs two short additions behind a multiply
credit: Derived from Smith and Pleszkun, Implementing Precise Interrupts in Pipelined Processors, 1988, after Figure 3.6 of Hsing, 1993
notes: >
  What the paper calls issue is the first execute cycle here. In-order completion holds the first addition back until
  it will finish after the multiply. Without bypasses, the second waits until the first has left the reorder buffer.
init: {x1: 6, x2: 7, x3: 1, x4: 2}
source: |
  mul x5, x1, x2
  add x8, x3, x4
  add x9, x8, x8
machines:
  - name: imprecise
    <<: &machine
      predictor: oracle
      units: {int: {latency: 1}, mul: {latency: 6}}
      stations: {issue: {count: unlimited, inOrder: true, serves: [int, mul]}}
    core: {use: stations, firstCycle: 0, wakeup: withWrite, rename: none}
  - name: inOrderCompletion
    <<: *machine
    core: &core {use: stations, firstCycle: 0, wakeup: withWrite, commitWidth: 1, writeToCommit: 0, rename: inOrderCompletion}
  - {name: noBypass, <<: *machine, core: {<<: *core, rename: {use: reorderBuffer, bypass: false}}}
  - {name: bypass, <<: *machine, core: {<<: *core, rename: reorderBuffer}}
  - {name: futureFile, <<: *machine, core: {<<: *core, rename: futureFile}}
  - {name: historyBuffer, <<: *machine, core: {<<: *core, rename: historyBuffer}}
  - {name: checkpoints, <<: *machine, core: {<<: *core, rename: checkpoints}}
expect:
  imprecise: &unhindered {stages: [start], rows: [[1], [2], [3]], registers: {x5: 42, x9: 6}}
  inOrderCompletion: {stages: [start], rows: [[1], [7], [8]]}
  noBypass: {stages: [start], rows: [[1], [2], [9]]}
  bypass: *unhindered
  futureFile: *unhindered
  historyBuffer: *unhindered
  checkpoints: *unhindered
