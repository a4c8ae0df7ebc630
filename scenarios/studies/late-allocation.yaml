summary: Physical registers taken when results arrive, against at dispatch
credit: Silva, Otimização do Despacho de Múltiplas Instruções em Arquiteturas Super Escalares, 2000
notes: >
  Sixteen spare registers taken late do the work of 32 taken at dispatch: 48 registers perform like 64, as the thesis
  expects without measuring it. With eight, late allocation is 1.84 times as fast, but then 42% of the instructions park
  their results, so the reorder buffer must have room for values.
stats: [core.dispatchStalls.renameRegister, core.rename.parked]
program: ../workloads/livermore-01.s
measure: { warmup: 20000 }
machines:
  - name: early-8
    extends: ooo
    core: { rename: { use: physicalFile, spareIntegerRegisters: 8, spareFloatRegisters: 8 } }
  - name: late-8
    extends: ooo
    core: { rename: { use: lateAllocation, spareIntegerRegisters: 8, spareFloatRegisters: 8 } }
  - name: early-16
    extends: ooo
    core: { rename: { use: physicalFile, spareIntegerRegisters: 16, spareFloatRegisters: 16 } }
  - name: late-16
    extends: ooo
    core: { rename: { use: lateAllocation, spareIntegerRegisters: 16, spareFloatRegisters: 16 } }
  - name: early-32
    extends: ooo
    core: { rename: { use: physicalFile, spareIntegerRegisters: 32, spareFloatRegisters: 32 } }
  - name: late-32
    extends: ooo
    core: { rename: { use: lateAllocation, spareIntegerRegisters: 32, spareFloatRegisters: 32 } }
