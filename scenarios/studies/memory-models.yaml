summary: Five memory units of growing ability, and an ideal one, in the same eight-wide core
credit: Pereira and Chaves Filho, Avaliação de Modelos de Acesso à Memória de Dados em Arquiteturas Super Escalares
notes: |
  The paper's mean gains in IPC over model 0, on SPECint: 41% for models 1 and 2, 94% for model 3, 113% for model 4.
  There a branch makes later accesses speculative until it retires. Here it does so only until it executes.
stats: [memoryOrder.reordered, memoryOrder.speculative]
program: memory-models.s
machines:
  - &host
    name: model0
    memoryOrder: model0
    core:
      use: stations
      frontEnd: 3 # fetch, predict and decode; then dispatch, schedule, execute and write
      issueWidth: 8
      commitWidth: 8
      reorderBufferEntries: 64
      wakeup: withWrite
      stationRelease: dispatch
      buses: unlimited
      recovery: commit
    units:
      int: { count: 4, latency: 1, serves: [int, branch, mul, div] }
      memory: { count: 1, latency: 3, pipelined: true, serves: [load, store] }
    stations:
      int: { count: 32, serves: [int, branch, mul, div] }
      memory: { count: 8, serves: [load, store] }
    predictor: bimodal
    btb: btb
    caches:
      l1i: { sizeBytes: 32768, ways: 4, lineBytes: 32 }
      l1d: { sizeBytes: 32768, ways: 4, lineBytes: 32 }
    memory: { latencyCycles: 10 }
  - { <<: *host, name: model1, memoryOrder: model1 }
  - { <<: *host, name: model2, memoryOrder: model2 }
  - { <<: *host, name: model3, memoryOrder: model3 }
  - { <<: *host, name: model4, memoryOrder: model4 }
  - { <<: *host, name: modelIdeal, memoryOrder: modelIdeal }
