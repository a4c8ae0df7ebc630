import { OBSERVER, PROBES } from 'tagbus/contracts';
import { definePlugin, integer } from 'tagbus/kernel';

export default definePlugin({
  kind: OBSERVER,
  name: 'footprint',
  summary: 'Counts the distinct blocks in which loads and stores begin',
  parameters: {
    blockBytes: integer({ default: 64, min: 1, max: 1 << 20, powerOfTwo: true, description: 'The size of a block' }),
  },
  needs: { probes: PROBES },
  create({ blockBytes }, { probes }, { statistics }) {
    const blocks = new Set();
    probes.on('retire', ({ instruction, address }) => {
      if (instruction.accessBytes > 0) blocks.add(address & -blockBytes);
    });
    statistics.gauge('blocks', () => blocks.size);
    return {};
  },
});
