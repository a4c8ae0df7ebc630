/** Freestanding C programs that between them make a compiler use most of its assembly language. Each prints what it computes. */
const RUNTIME = String.raw`
typedef unsigned long word;
static long call(long number, long a, long b, long c) {
  register long a0 __asm__("a0") = a, a1 __asm__("a1") = b, a2 __asm__("a2") = c, a7 __asm__("a7") = number;
  __asm__ volatile("ecall # a system call" : "+r"(a0) : "r"(a1), "r"(a2), "r"(a7) : "memory");
  return a0;
}
void *memcpy(void *to, const void *from, word n) { for (volatile char *p = to; n--;) p[n] = ((const char *)from)[n]; return to; }
void *memset(void *to, int byte, word n) { for (volatile char *p = to; n--;) p[n] = byte; return to; }
static void text(const char *s) { const volatile char *end = s; while (*end) end++; call(64, 1, (long)s, (const char *)end - s); }
static void number(word n) {
  char digits[24], *p = digits + 23;
  *p = 0, *--p = ' ';
  do *--p = "0123456789abcdef"[n & 15]; while (n >>= 4);
  text(p);
}
int compute(void);
static char threadBlock[256] __attribute__((aligned(64)));
void _start(void) {
  __asm__ volatile("mv tp, %0" : : "r"(threadBlock) : "memory");
  call(93, compute() & 127, 0, 0);
}
`;

const CONTROL = String.raw`
#define NOINLINE __attribute__((noinline))
static const char *const names[] = {"zero", "tab\t\"quoted\"", "semi;colon # hash // slash /* star", "caf\xc3\xa9\\", ""};
static struct node { struct node *next; short key; char tag[3]; long long wide; } last = {0, -7, "ab", -1LL << 40}, first = {&last, 9, "c", 5};
int x1 = 3, s1[100], tentative;
extern int absent(void) __attribute__((weak));
NOINLINE int f1(int n) { static int calls; return n + ++calls + x1; }
int other(int) __attribute__((alias("f1")));
NOINLINE __attribute__((cold)) int rare(int n) { text("rare"); return f1(n * 3); }
NOINLINE static int choose(int n, int m) {
  switch (n) {
    case 0: return m * 7; case 1: return f1(m); case 2: return m << 9; case 3: return m / 3;
    case 4: text(names[m % 5]); case 5: return ~m; case 6: return rare(m); case 8: return m % 11; default: return -1;
  }
}
NOINLINE static int interpret(const char *code) {
  static void *const steps[] = {&&stop, &&twice, &&more};
  int value = 1;
  twice: value *= 2; goto *steps[(int)*code++];
  more: value += 3; goto *steps[(int)*code++];
  stop: return value;
}
#define TEN(s) s s s s s s s s s s
NOINLINE static unsigned longLoop(int rounds) {
  volatile unsigned hash = 1;
  while (rounds--) { TEN(TEN(hash = hash * 33 + 0x12345; hash ^= hash >> 7; hash += rounds;)) }
  return hash;
}
int compute(void) {
  volatile char frame[5000];
  int sum = 0, table[12] = {3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8};
  for (int i = 0; i < 50; i++) frame[i * 99] = s1[i] = choose(i % 10, i + table[i % 12]), number(sum += s1[i] + frame[i * 99]);
  for (struct node *volatile n = &first; n; n = n->next) number(n->key), text(n->tag), number(n->wide >> 32);
  number(interpret("\1\2\2\1")), number(longLoop(x1)), number(absent ? absent() : other(tentative));
  return sum;
}`;

const ARITHMETIC = String.raw`
static volatile double doubles[] = {0.1, -2.5e10, 3.141592653589793, 1e-310};
static volatile float singles[] = {0.1f, 16777216.0f, -1.5f, 7e-42f};
static volatile unsigned long long seed = 0x9e3779b97f4a7c15ULL;
__thread int perThread;
static __thread long history[5];
int shared;
static void show(double value) { union { double d; unsigned u[2]; } bits = {value}; number(bits.u[1]), number(bits.u[0]); }
int compute(void) {
  for (int i = 0; i < 4; i++) {
    double d = doubles[i]; float f = singles[i];
    show(d * 1.000001 + f / 3.3f), show(__builtin_fabs(-d) - i), show((float)d);
    number((d > f) + 2 * (d >= 0.1) + 4 * (f == -1.5f) + 8 * __builtin_isless(f, d)), number((int)f);
    seed = seed * 6364136223846793005ULL + 0x14057b7ef767814fULL;
    number(seed >> 32), number((unsigned)seed % 1000003), number((signed char)seed), number((unsigned short)seed);
    history[i + 1] = history[i] + (perThread += i);
    number(__atomic_fetch_add(&shared, i, __ATOMIC_SEQ_CST)), number(__sync_val_compare_and_swap(&shared, 3, 10));
    __sync_synchronize();
  }
  return history[4] + shared;
}`;

export const PROGRAMS = { control: RUNTIME + CONTROL, arithmetic: RUNTIME + ARITHMETIC };
