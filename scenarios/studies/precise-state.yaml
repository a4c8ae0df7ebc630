summary: What precise interrupts cost a scalar pipeline that issues in order
credit: Smith and Pleszkun, Implementing Precise Interrupts in Pipelined Processors, 1988
notes: >
  On the Livermore loops and a model of the CRAY-1S, the paper loses at least 16% with in-order completion, and as
  little as 3% with the best of its buffers. A buffer is cheap only if results can be read before they leave it, as all
  but noBypass allow. The latencies here are our own, and the buffers have 8 entries.
program: ../workloads/livermore-07.s
machines:
  - name: imprecise
    <<: &machine
      predictor: oracle
      memoryOrder: { use: forward }
      units:
        int: { latency: 2, serves: [int, branch] }
        mul: { latency: 6 }
        div: { latency: 14, serves: [div, fdiv] }
        load: { latency: 11 }
        store: { latency: 1 }
        fadd: { latency: 6 }
        fmul: { latency: 7 }
      # The issue register: one instruction waits in it for its operands, and all behind it wait too.
      stations: { issue: { count: 1, serves: &all [int, branch, mul, div, load, store, fadd, fmul, fdiv] } }
    # Here stations are the tags, so each is kept until its write. Instructions start just as from an issue register.
    stations: { issue: { count: unlimited, inOrder: true, serves: *all } }
    core: &core { use: stations, wakeup: withWrite, executeWidth: 1, speculate: false, busArbitration: reserveAtSelect }
  - name: inOrderCompletion
    <<: *machine
    core: &precise
      <<: *core
      stationRelease: dispatch
      commitWidth: 1
      writeToCommit: 0
      storeWrite: atCommit
      stationReuse: sameCycle
      rename: inOrderCompletion
  - name: noBypass
    <<: *machine
    core: &buffered { <<: *precise, reorderBufferEntries: 8, rename: { use: reorderBuffer, bypass: false } }
  - { name: bypass, <<: *machine, core: { <<: *buffered, rename: reorderBuffer } }
  - { name: futureFile, <<: *machine, core: { <<: *buffered, rename: futureFile } }
  - { name: historyBuffer, <<: *machine, core: { <<: *buffered, rename: { use: historyBuffer, waw: rename } } }
  - { name: checkpoints, <<: *machine, core: { <<: *precise, rename: checkpoints } }
