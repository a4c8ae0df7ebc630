summary: Five memory units of growing ability, and an ideal one, in the same eight-wide core
credit: Pereira and Chaves Filho, Avaliação de Modelos de Acesso à Memória de Dados em Arquiteturas Super Escalares
notes: >
  The published figures are means on SPECint. As there, all behind a branch is speculative until the branch commits, so
  model 2 adds nothing to model 1, and speculation is the large step. Pipelining gains less on this one program.
stats: [memoryOrder.reordered, memoryOrder.speculative]
program: memory-models.s
measure: { warmup: 20000 }
publishedSpeedUps: { model0: 1, model1: 1.41, model2: 1.41, model3: 1.94, model4: 2.13 }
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
      branchRecovery: { use: commit, verifiesAtCommit: true } # as in the paper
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
