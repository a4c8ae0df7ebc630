import { REPLACEMENT } from 'tagbus/contracts';
import { definePlugin } from 'tagbus/kernel';

export default definePlugin({
  kind: REPLACEMENT,
  name: 'secondChance',
  summary: 'Evicts in turn, but passes once over a line that has been hit',
  create: () => (sets, ways) => {
    const wasHit = new Uint8Array(sets * ways);
    const hands = new Uint32Array(sets);
    return {
      bitsPerSet: ways + Math.ceil(Math.log2(ways)),
      touch(set, way) {
        wasHit[set * ways + way] = 1;
      },
      insert(set, way) {
        wasHit[set * ways + way] = 0;
        hands[set] = (way + 1) % ways;
      },
      victim(set, pins) {
        for (let way = hands[set]; ; way = (way + 1) % ways) {
          if (wasHit[set * ways + way] === 0 && !pins?.isPinned(set, way)) return way;
          wasHit[set * ways + way] = 0;
        }
      },
    };
  },
});
