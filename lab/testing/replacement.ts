/** What caches and target buffers rely on in any replacement policy. */
import { Random } from '../../kernel/index.js';
import { type Pins, type Replacement, REPLACEMENT } from '../../plugins/contracts/index.js';
import { bareComposer, buildSubject, type Check, checksOf, demand, demandSame, type Subject } from './check.js';

const SETS = 4;

export function buildReplacement(subject: Subject, sets: number, ways: number): Replacement {
  return buildSubject(bareComposer(subject.registry), REPLACEMENT, subject, 'replacement')(sets, ways);
}

/** Fills a table, uses it at random, and returns each victim with the mask of the ways that were pinned. */
function exercise(subject: Subject, ways: number, pinning: boolean): { way: number; pinned: number }[] {
  const state = buildReplacement(subject, SETS, ways);
  const random = new Random(ways);
  for (let entry = 0; entry < SETS * ways; entry++) state.insert(entry % SETS, Math.floor(entry / SETS));
  return Array.from({ length: 300 }, () => {
    const set = random.below(SETS);
    for (let hits = random.below(4); hits > 0; hits--) state.touch(set, random.below(ways));
    const pinned = pinning ? random.below(2 ** ways - 1) : 0;
    const pins: Pins = { isPinned: (asked, way) => asked === set && ((pinned >> way) & 1) === 1 };
    const way = state.victim(set, pinning ? pins : undefined);
    state.insert(set, way);
    return { way, pinned };
  });
}

export function replacementChecks(subject: Subject): Check[] {
  return [1, 2, 8].flatMap((ways) =>
    checksOf({
      'may name any way of the set, and nothing else'() {
        const victims = [...exercise(subject, ways, false), ...exercise(subject, ways, true)];
        const named = [...new Set(victims.map(({ way }) => way))].sort();
        demandSame(named.join(), Array.from({ length: ways }, (_, way) => way).join(), 'the ways named');
      },

      'never names a pinned way'() {
        for (const { way, pinned } of exercise(subject, ways, true))
          demand(((pinned >> way) & 1) === 0, `It named way ${way}, which was pinned.`);
      },

      'makes the same choices every time'() {
        demandSame(exercise(subject, ways, true), exercise(subject, ways, true), 'victims');
      },

      'lets no hit in one set change the victim of another'() {
        const [quiet, busy] = [0, 1].map(() => buildReplacement(subject, SETS, ways));
        for (const state of [quiet, busy]) for (let way = 0; way < ways; way++) state.insert(1, way);
        for (const set of [0, 2]) for (let way = ways - 1; way >= 0; way--) busy.touch(set, way);
        demandSame(busy.victim(1), quiet.victim(1), 'the victim of set 1');
      },

      'states its cost in whole bits'() {
        const { bitsPerSet } = buildReplacement(subject, SETS, ways);
        demand(Number.isInteger(bitsPerSet) && bitsPerSet >= 0, `bitsPerSet is ${bitsPerSet}.`);
      },
    }).map(({ name, run }) => ({ name: `${name} (${ways}-way)`, run })),
  );
}
