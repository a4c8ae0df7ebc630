summary: Bytecode loop that counts primes, with a jump table and indirect calls
program: interpreter.s
