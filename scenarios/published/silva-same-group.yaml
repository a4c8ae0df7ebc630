summary: Of two writers of a register in one group, the future file awaits the younger
credit: Silva, Otimização do Despacho de Múltiplas Instruções em Arquiteturas Super Escalares, 2000
init: {x1: 6, x2: 7}
source: |2
  mul x3, x1, x2
  add x3, x1, x2
machines:
  - name: silva-8
    extends: silva-8
    stations: {RS: {count: 8, serves: [int, mul]}}
expect:
  silva-8:
    stages: [allocate, write]
    rows: [[3, 7], [3, 5]]
    registers: {x3: 13}
    stats: {core.detector.supersededWrites: 1}
    tables:
      - {cycle: 3, table: stations, columns: [station, tag], having: busy, rows: [[RS1, 1], [RS2, 2]]}
      - {cycle: 3, table: futureFile, columns: [register, tag], rows: [[x3, 2]]}
      # The product has now been broadcast, and ignored.
      - {cycle: 7, table: futureFile, columns: [register, value], rows: [[x3, 13]]}
