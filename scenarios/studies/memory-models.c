/*
 * Makes up a text, compresses it by Welch's method (A Technique for High-Performance Data Compression, 1984) and expands
 * it again. Like the integer programs of SPEC it has hash probes, byte loops, calls, and state in global structures.
 */
#include "../workloads/random.h"

#define TEXT_BYTES 3000
#define CODE_BITS 12
#define CODES (1 << CODE_BITS)
#define BUCKETS 4096

static const char *const WORDS[] = {"the",   "of",    "a",     "load",   "store", "cache", "waits",  "for",
                                    "older", "queue", "until", "branch", "is",    "and",   "misses", "address"};

struct stream {
  unsigned char *next;
  unsigned held, bits;
};

/* A code stands for the string of its prefix code followed by one byte. */
static struct entry {
  unsigned short prefix;
  unsigned char last;
} entries[CODES];
static unsigned short buckets[BUCKETS];
static unsigned next_code;
static struct stream stream;
static unsigned char text[TEXT_BYTES], packed[2 * TEXT_BYTES], unpacked[TEXT_BYTES], reversed[CODES];

static void write_text(void) {
  unsigned seed = 1;
  for (int length = 0; length < TEXT_BYTES;) {
    const char *word = WORDS[next_random(&seed) >> 16];
    while (*word && length < TEXT_BYTES) text[length++] = *word++;
    if (length < TEXT_BYTES) text[length++] = ' ';
  }
}

void put_code(unsigned code) {
  stream.held |= code << stream.bits;
  for (stream.bits += CODE_BITS; stream.bits >= 8; stream.bits -= 8) {
    *stream.next++ = stream.held;
    stream.held >>= 8;
  }
}

unsigned get_code(void) {
  for (; stream.bits < CODE_BITS; stream.bits += 8) stream.held |= *stream.next++ << stream.bits;
  unsigned code = stream.held % CODES;
  stream.held >>= CODE_BITS;
  stream.bits -= CODE_BITS;
  return code;
}

/* The bucket that holds the string, or the empty one where it belongs. */
unsigned short *find(unsigned prefix, unsigned char last) {
  for (unsigned index = prefix * 31 ^ last << 4;; index += 13) {
    unsigned short *bucket = &buckets[index % BUCKETS];
    if (*bucket == 0 || (entries[*bucket].prefix == prefix && entries[*bucket].last == last)) return bucket;
  }
}

static unsigned define(unsigned prefix, unsigned char last) {
  entries[next_code] = (struct entry){prefix, last};
  return next_code++;
}

static void restart(void) {
  stream = (struct stream){packed, 0, 0};
  next_code = 256;
}

static void compress(void) {
  unsigned code = text[0];
  for (int index = 1; index < TEXT_BYTES; index++) {
    unsigned short *bucket = find(code, text[index]);
    if (*bucket != 0) {
      code = *bucket;
    } else {
      put_code(code);
      *bucket = define(code, text[index]);
      code = text[index];
    }
  }
  put_code(code);
  put_code(0);
}

static void expand(void) {
  unsigned previous = get_code();
  unsigned char first = previous, *out = unpacked;
  *out++ = first;
  while (out < unpacked + TEXT_BYTES) {
    unsigned code = get_code(), link = code;
    int depth = 0;
    /* A code can be used just before it is defined: it is then the last string plus that string's first byte. */
    if (code == next_code) reversed[depth++] = first, link = previous;
    for (; link >= 256; link = entries[link].prefix) reversed[depth++] = entries[link].last;
    *out++ = first = link;
    while (depth > 0) *out++ = reversed[--depth];
    define(previous, first);
    previous = code;
  }
}

/* Returns 0 if the text shrinks and comes back unchanged. */
int main(void) {
  write_text();
  restart();
  compress();
  if (stream.next - packed >= TEXT_BYTES) return 1;
  restart();
  expand();
  for (int index = 0; index < TEXT_BYTES; index++)
    if (unpacked[index] != text[index]) return 1;
  return 0;
}
