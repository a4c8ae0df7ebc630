summary: The most comparisons that a dispatch group can need, 3W(W-1)/2
credit: Silva, Otimização do Despacho de Múltiplas Instruções em Arquiteturas Super Escalares, 2000
stats: [core.detector.mostInGroup]
source: |2
  .rept 16
  fmadd.d f0, f1, f2, f3
  .endr
machines: [silva-8, silva-16]
expect:
  silva-8: {stats: {core.detector.mostInGroup: 84, core.detector.comparisons: 168}}
  silva-16: {stats: {core.detector.mostInGroup: 360, core.detector.comparisons: 360}}
