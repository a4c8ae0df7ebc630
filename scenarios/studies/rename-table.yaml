summary: The cache accesses that a memory rename table saves over a load/store queue with forwarding
credit: Pusdesris, VanderSloot and Mudge, A Memory Rename Table to Reduce Energy and Improve Performance (2014)
notes: |
  The paper's means on SPECint 2006: 45.4% fewer cache accesses, and 8.7% more IPC.
stats: [memoryOrder.cacheReads, memoryOrder.cacheWrites]
program: memory-models.s
measure: { warmup: 20000 }
machines:
  # Three wide like a Cortex-A15, with its four-cycle loads. As in the paper, fetch never misses or goes astray.
  - &host
    name: forward
    extends: ooo
    memoryOrder: { use: forward }
    core: { issueWidth: 3, commitWidth: 3 }
    units:
      load: { count: 1, latency: 4 }
    predictor: oracle
    btb: oracle
    returnStack: null
    caches: { l1i: null }
  - { <<: *host, name: renameTable, memoryOrder: { use: renameTable } }
