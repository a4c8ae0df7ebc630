import { OBSERVER, PROBES } from 'tagbus/contracts';
import { defineKind, definePlugin, integer } from 'tagbus/kernel';

export const TARIFF = defineKind('tariff', 'What each instruction costs');

export const flat = definePlugin({
  kind: TARIFF,
  name: 'flat',
  summary: 'One price for every instruction, and an extra for an access',
  parameters: { accessExtra: integer({ default: 4, min: 0, max: 1000, description: 'The extra for a load or store' }) },
  create: ({ accessExtra }) => ({ priceOf: (instruction) => 1 + (instruction.accessBytes > 0 ? accessExtra : 0) }),
});

export const bill = definePlugin({
  kind: OBSERVER,
  name: 'bill',
  summary: 'Adds up the prices of the instructions that retire',
  needs: { tariff: TARIFF.token, probes: PROBES },
  create(_, { tariff, probes }, { statistics }) {
    const total = statistics.counter('total');
    probes.on('retire', ({ instruction }) => (total.value += tariff.priceOf(instruction)));
    return {};
  },
});
