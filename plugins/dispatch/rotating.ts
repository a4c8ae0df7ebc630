import { definePlugin } from '../../kernel/index.js';
import { counts, STATION_ALLOCATION } from '../contracts/index.js';

/** Stations are then nearly in order of age round the group, which is what `select: pseudoFifo` relies on. */
export const rotating = definePlugin({
  kind: STATION_ALLOCATION,
  name: 'rotating',
  summary: 'The search for a free station goes on from where the last one stopped',
  create() {
    const search = { pointers: counts(0, 0) };
    return {
      attach: (groups) => void (search.pointers = counts(groups.length, 0)),
      firstStation: ({ index }) => search.pointers[index],
      taken: (_, { index, size }, station) => void (search.pointers[index] = (station + 1) % size),
    };
  },
});
