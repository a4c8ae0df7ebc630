/** A seeded generator (Marsaglia, Xorshift RNGs, 2003), so that the same input gives the same run on every host. */
export class Random {
  private state: number;

  constructor(seed: number) {
    // Neighbouring seeds must not start neighbouring streams, and a state of zero would never change.
    const spread = Math.imul(seed + 1, 0x9e3779b1);
    this.state = Math.imul(spread ^ (spread >>> 15), 0x85ebca6b) || 1;
  }

  /** 32 random bits, as a signed integer. */
  bits(): number {
    let state = this.state;
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (this.state = state);
  }

  /** A number from 0 up to but excluding 1. */
  fraction(): number {
    return (this.bits() >>> 0) / 2 ** 32;
  }

  /** A whole number from 0 up to but excluding `bound`. */
  below(bound: number): number {
    return Math.floor(this.fraction() * bound);
  }
}
