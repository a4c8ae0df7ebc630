summary: What assuming that loads hit gains, and what cancelled issues and shared ports cost
credit: Wallace, Dagli and Bagherzadeh, Design and Implementation of a 100 MHz Centralized Instruction Window for a Superscalar Microprocessor, 1995
notes: >
  The paper argues that assuming a hit gains more than cancelled issues lose. With a data cache of only 1 KiB it gains
  6%, while 3,657 false issues cost 12 cycles against a wake-up that is never wrong. Sharing ports costs 0.2%, and
  partly filled blocks 0.9%.
stats: [core.falseIssues]
program: ../workloads/quicksort.s
measure: { warmup: 50000 }
machines:
  - name: await-data
    extends: sdsp
    core: { loadWakeup: awaitData }
    caches: { l1d: { sizeBytes: 1024, ways: 1 } }
  - name: assume-hit
    extends: sdsp
    caches: { l1d: { sizeBytes: 1024, ways: 1 } }
  - name: exact-wakeup
    extends: sdsp
    core: { loadWakeup: null }
    caches: { l1d: { sizeBytes: 1024, ways: 1 } }
  - name: port-per-unit
    extends: sdsp
    core: { ports: { table: null } }
    caches: { l1d: { sizeBytes: 1024, ways: 1 } }
  - name: no-blocks
    extends: sdsp
    core: { dispatchRules: [] }
    caches: { l1d: { sizeBytes: 1024, ways: 1 } }
