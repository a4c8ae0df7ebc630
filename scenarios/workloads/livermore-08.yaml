summary: Livermore loop 8, alternating direction implicit integration, with a large body over three fields
program: livermore-08.s
