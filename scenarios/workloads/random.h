/* A linear congruential generator. Its low bits repeat quickly, so only the high 20 are returned. */
static inline unsigned next_random(unsigned *seed) {
  *seed = *seed * 1664525u + 1013904223u;
  return *seed >> 12;
}
