summary: The scoreboard example with labelled data, and its unit table while the add's write is held
credit: "Hennessy and Patterson, Computer Architecture: A Quantitative Approach; cycles as in Patterson's Berkeley
  CS252 lectures"
notes: The table follows from the rules.
init: {x2: buf, x3: buf, f4: 3.0}
source: |2
      fld    f6, 32(x2)
      fld    f2, 48(x3)
      fmul.d f0, f2, f4
      fsub.d f8, f6, f2
      fdiv.d f10, f0, f6
      fadd.d f6, f8, f2
      .data
      .balign 8
  buf:
      .zero 32
      .double 2.0, 0.0, 8.0
machines:
  - cs252-scoreboard
expect:
  cs252-scoreboard:
    cycles: 62
    stages: [allocate, read, end, write]
    rows:
      - [1, 2, 3, 4]
      - [5, 6, 7, 8]
      - [6, 9, 19, 20]
      - [7, 9, 11, 12]
      - [8, 21, 61, 62]
      - [13, 14, 16, 22]
    registers: {f0: 24, f2: 8, f6: 2, f8: -6, f10: 12}
    tables:
      - cycle: 17
        table: scoreboard
        columns: [unit, Fi, Fj, Fk, Qj, Qk, Rj, Rk]
        having: busy
        rows: [[fmul1, f0, f2, f4, null, null, false, false], [fadd, f6, f8, f2, null, null, false, false], [fdiv, f10, f0, f6, fmul1, null, false, true]]
