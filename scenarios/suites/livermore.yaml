summary: The 14 floating-point loops
programs: [livermore-01, livermore-02, livermore-03, livermore-04, livermore-05, livermore-06, livermore-07,
  livermore-08, livermore-09, livermore-10, livermore-11, livermore-12, livermore-13, livermore-14]
