/** A kind from outside, as a section of a machine. */
import { describe, expect, it } from 'vitest';
import { defineKind, definePlugin } from '../../../kernel/index.js';
import { builtInPlugins } from '../../../lab/machine/built-in-plugins.js';
import { BRANCH_RECOVERY } from '../../../plugins/contracts/index.js';
import { run } from '../../support/machines.js';

/** Runs a core whose recovery policy needs a fan, if `needed`. `built` has an entry for each fan that was made. */
function runWith(section, { needed, ...given }) {
  const built = [];
  const kind = defineKind('fan', 'Fans', { sections: [section] });
  const policy = { needsReorderBuffer: false, repairsAtOnce: () => true, issueCycle: () => 0 };
  const registry = builtInPlugins()
    .add(definePlugin({ kind, name: 'slow', summary: 'Slow', create: (_, __, { path }) => built.push(path) }))
    .add(
      definePlugin({
        kind: BRANCH_RECOVERY,
        name: 'hot',
        summary: 'Hot',
        needs: { fan: kind.token },
        create: () => policy,
      }),
    );
  const core = { use: 'stations', branchRecovery: needed ? 'hot' : 'execute' };
  const { config } = run('nop', { core, ...given }, { registry }).machine;
  return { built, fan: config.fan };
}

const ONE_FAN = { built: ['fan'], fan: { use: 'slow' } };

describe('a section from outside', () => {
  it('is built once if it is given, whether or not it is needed, and is otherwise left out', () => {
    expect(runWith({}, { fan: 'slow' })).toEqual(ONE_FAN);
    expect(runWith({}, { fan: 'slow', needed: true })).toEqual(ONE_FAN);
    expect(runWith({}, {})).toEqual({ built: [], fan: undefined });
  });

  it('is asked for by name if it is needed and not given', () => {
    expect(() => runWith({}, { needed: true })).toThrow(
      'core.branchRecovery (hot): it needs fan, which is not available here. Set the section "fan" to one of: slow.',
    );
  });

  it.each(['optional', 'onDemand'])('that is %s has its stand-in only when it is needed', (presence) => {
    expect(runWith({ presence, absent: 'slow' }, { needed: true })).toEqual(ONE_FAN);
    expect(runWith({ presence, absent: 'slow' }, {}).fan).toBeUndefined();
  });

  it('that is on demand is refused where nothing needs it', () => {
    expect(() => runWith({ presence: 'onDemand' }, { fan: 'slow' })).toThrow('the stations core has no use for "fan".');
  });
});
