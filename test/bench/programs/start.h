/* The entry point and the random numbers of a benchmark that uses no library. */
#ifndef ROUNDS
#define ROUNDS 11
#endif

__asm__(".globl _start\n"
        "_start:\n"
        ".option push\n"
        ".option norelax\n"
        "  lla gp, __global_pointer$\n"
        ".option pop\n"
        "  call main\n"
        "  li a7, 93\n"
        "  ecall\n");

static unsigned seed = 1;

static inline unsigned next_random(void) {
  seed = seed * 1664525u + 1013904223u;
  return seed >> 8;
}
