/*
 * An integer benchmark with the mix of an ordinary program: it compresses text by matching against a hash table, takes
 * a checksum of the output, filters the text, and looks words up in a tree that outgrows the first-level cache. Most
 * branches are regular and some are not. ROUNDS sets its length.
 */
#include "start.h"

#define TEXT_BYTES 32768
#define WORDS 256
#define PLACES (1 << 15)
#define NODES (1 << 14)

static unsigned char words[WORDS][16], text[TEXT_BYTES + 32], packed[2 * TEXT_BYTES];
static unsigned last_place[PLACES], crc_table[256];
static short filtered[TEXT_BYTES];
static struct node { unsigned key, visits; struct node *left, *right; } nodes[NODES];

static void write_text(void) {
  for (int length = 0; length < TEXT_BYTES;)
    for (const unsigned char *letter = words[next_random() >> 4 & (WORDS - 1)]; *letter; letter++) text[length++] = *letter;
}

static __attribute__((noinline)) int compress(void) {
  int length = 0;
  for (unsigned at = 0; at < TEXT_BYTES;) {
    unsigned hash = (text[at] << 16 | text[at + 1] << 8 | text[at + 2]) * 2654435761u >> 17;
    unsigned earlier = last_place[hash], matched = 0;
    last_place[hash] = at;
    if (earlier < at) while (matched < 18 && text[earlier + matched] == text[at + matched]) matched++;
    if (matched >= 3) {
      packed[length++] = 128 | matched;
      packed[length++] = at - earlier;
      at += matched;
    } else {
      packed[length++] = text[at++];
    }
  }
  return length;
}

static __attribute__((noinline)) unsigned checksum_of(int length, unsigned crc) {
  for (int index = 0; index < length; index++) crc = crc_table[(crc ^ packed[index]) & 255] ^ crc >> 8;
  return crc;
}

static __attribute__((noinline)) void filter(int weight) {
  for (int index = 0; index < TEXT_BYTES; index++)
    filtered[index] = (filtered[index] + text[index] * weight + 2 * text[index + 1] - text[index + 2]) >> 1;
}

static struct node *plant(int low, int high) {
  if (low >= high) return 0;
  int middle = (low + high) / 2;
  struct node *node = &nodes[middle * 40503u % NODES];
  node->key = middle;
  node->left = plant(low, middle);
  node->right = plant(middle + 1, high);
  return node;
}

static __attribute__((noinline)) unsigned visit(struct node *node, unsigned key) {
  while (node->key != key) {
    if (key < node->key) node = node->left;
    else node->visits++, node = node->right;
  }
  return ++node->visits;
}

int main(void) {
  for (int word = 0; word < WORDS; word++)
    for (int index = 3 + (next_random() >> 8) % 10; index >= 0; index--) words[word][index] = 'a' + (next_random() >> 8) % 26;
  for (unsigned byte = 0; byte < 256; byte++) {
    unsigned crc = byte;
    for (int bit = 0; bit < 8; bit++) crc = crc >> 1 ^ (crc & 1 ? 0xedb88320 : 0);
    crc_table[byte] = crc;
  }
  struct node *root = plant(0, NODES);
  unsigned checksum = 1;
  for (int round = 0; round < ROUNDS; round++) {
    write_text();
    checksum = checksum_of(compress(), checksum);
    filter(round & 3);
    for (int index = 0; index < 1000; index++) checksum += visit(root, (next_random() >> 4) % NODES);
  }
  return checksum + filtered[7] == 0;
}
