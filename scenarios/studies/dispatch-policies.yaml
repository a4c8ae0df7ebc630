summary: Four dispatch policies on one small machine
credit: Viana, Algoritmos de Despacho de Instruções em Máquinas Super Escalares, 1997
notes: >
  Over ten programs the thesis's policies are 1.32, 1.68 and 1.73 times as fast as the scalar one, in this order; here
  1.10, 1.65 and 1.76. A second dispatch slot is worth little while every branch stops dispatch. Most of the gain comes
  from going on behind branches, and the rest from letting dependent instructions wait in stations.
stats: [core.dispatchStalls.operand, core.dispatchStalls.branch]
program: ../workloads/bubble-sort.s
machines: [dlxwin-scalar, dlxwin-pentium, dlxwin-alpha21064, dlxwin-ppc603]
