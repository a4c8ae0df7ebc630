summary: With late allocation, a 32-entry buffer and 16 spare registers park at most 16 results
credit: Silva, Otimização do Despacho de Múltiplas Instruções em Arquiteturas Super Escalares, 2000
notes: >-
  Sixteen additions take the spare registers, fifteen are parked, and so is the divide, although it is the oldest. The
  last instruction enters after its producer was parked, and so needs the second broadcast.
source: |2
  div  t0, zero, zero
  .rept 31
  addi t1, zero, 7
  .endr
  add  t2, t0, t1
machines:
  - name: late-allocation
    extends: silva-8
    core: {reorderBufferEntries: 32, commitWidth: 8, rename: {use: lateAllocation, spareIntegerRegisters: 16}}
    units: {div: {latency: 40}}
expect:
  late-allocation:
    registers: {x5: -1, x6: 7, x7: 6}
    stats: {core.rename.mostParked: 16, core.rename.mostSpareInUse: 16, core.rename.awaitedWhileParked: 1}
