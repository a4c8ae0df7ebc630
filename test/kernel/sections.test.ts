import { describe, expect, it } from 'vitest';
import { Composer, defineKind, definePlugin, Registry, TagbusError, token } from '../../kernel/index.js';

const pluginOf = (kind, name, rest = {}) => definePlugin({ kind, name, summary: name, create: () => name, ...rest });
const sectionsOf = (...kinds) => new Registry(kinds.map((kind) => pluginOf(kind, 'plain'))).sections();

describe("a kind's sections", () => {
  it('are by default one optional plugin, named as the kind and bound to its token', () => {
    const kind = defineKind('fan', 'Fans');
    expect(sectionsOf(kind)).toMatchObject([
      { name: 'fan', kind: 'fan', summary: 'Fans', holds: 'plugin', presence: 'optional', provides: [kind.token] },
    ]);
  });

  it('may be none, or several that each change the defaults', () => {
    expect(sectionsOf(defineKind('fan', 'Fans', { sections: [] }))).toEqual([]);
    const sections = [{ name: 'intake', presence: 'required' }, { name: 'exhaust' }];
    expect(sectionsOf(defineKind('fan', 'Fans', { sections }))).toMatchObject([
      { name: 'intake', kind: 'fan', presence: 'required' },
      { name: 'exhaust', kind: 'fan', presence: 'optional' },
    ]);
  });

  it('appear with its first plugin, and only once', () => {
    const kind = defineKind('fan', 'Fans');
    const registry = new Registry();
    const counts = ['slow', 'fast'].map((name) => registry.add(pluginOf(kind, name)).sections().length);
    expect([new Registry().sections().length, ...counts]).toEqual([0, 1, 1]);
  });

  it('come in order of rank, and then of loading', () => {
    const ranked = (name, rank) => defineKind(name, name, { sections: [{ rank }] });
    const kinds = [ranked('last', 101), defineKind('b', 'b'), defineKind('a', 'a'), ranked('first', 99)];
    expect(sectionsOf(...kinds).map(({ name }) => name)).toEqual(['first', 'b', 'a', 'last']);
  });

  it('stay with the first of two kinds that claim one name, whatever their ranks', () => {
    const claim = (kind, rank) => defineKind(kind, kind, { sections: [{ name: 'cooling', rank }] });
    expect(sectionsOf(claim('fan', 9), claim('pump', 1))).toMatchObject([{ name: 'cooling', kind: 'fan' }]);
  });
});

describe('a need that nothing provides', () => {
  const CASE = defineKind('case', 'Cases');

  function failure(fan) {
    const plugins = [
      pluginOf(fan, 'slow'),
      pluginOf(fan, 'fast'),
      pluginOf(CASE, 'tower', { needs: { fan: fan.token } }),
    ];
    return () => new Composer(new Registry(plugins)).build(CASE, { use: 'tower' }, 'case');
  }

  it('names the section that would provide it, and the choices there', () => {
    expect(failure(defineKind('fan', 'Fans', { sections: [{ name: 'cooling' }] }))).toThrow(
      'case (tower): it needs fan, which is not available here. Set the section "cooling" to one of: slow, fast.',
    );
  });

  it('offers no section where there is none to set', () => {
    expect(failure(defineKind('fan', 'Fans', { sections: [] }))).toThrow(/which is not available here\.$/);
  });
});

describe('scopes', () => {
  const [SHARED, OWN] = [token('shared'), token('own')];
  const root = () => new Composer(new Registry());

  it("share one instance of their parent's service, and each build their own", () => {
    const parent = root().provideLazily(SHARED, () => ({}));
    const [first, second] = [1, 2].map(() => parent.child().provideLazily(OWN, () => ({})));
    expect(first.get(SHARED)).toBe(second.child().get(SHARED));
    expect(first.get(OWN)).toBe(first.child().get(OWN));
    expect(first.get(OWN)).not.toBe(second.get(OWN));
  });

  it("hide a child's service from its sibling, but an only child's not from its parent", () => {
    const parent = root();
    parent.child().provide(OWN, 1);
    expect(() => parent.child().get(OWN)).toThrow('it needs own');
    const alone = root();
    alone.onlyChild().provide(OWN, 2);
    expect(alone.get(OWN)).toBe(2);
  });

  it('refuse everything once they or an ancestor are released', () => {
    const parent = root().provide(SHARED, 1);
    const grandchild = parent.child().child();
    parent.release();
    for (const use of [
      () => parent.get(SHARED),
      () => grandchild.get(SHARED),
      () => grandchild.provide(OWN, 1),
      () => parent.child(),
    ]) {
      expect(use).toThrow(TagbusError);
      expect(use).toThrow('The model has been built already.');
    }
  });

  it('outlive the release of a child, whose successor starts empty', () => {
    const parent = root().provide(SHARED, 1);
    const child = parent.child().provide(OWN, 2).provide(SHARED, 3);
    expect([child.get(OWN), child.get(SHARED)]).toEqual([2, 3]);
    child.release();
    const successor = parent.child();
    expect(successor.get(SHARED)).toBe(1);
    expect(() => successor.get(OWN)).toThrow('it needs own');
  });

  it('leave nothing of one model to the next', () => {
    const seen = [1, 2, 3].map((value) => {
      const parent = root();
      const child = parent.child();
      expect(() => child.get(SHARED)).toThrow('it needs shared');
      parent.provideLazily(SHARED, () => value);
      const got = child.get(SHARED);
      parent.release();
      return got;
    });
    expect(seen).toEqual([1, 2, 3]);
  });

  it('keep two later models apart after being released twice', () => {
    const old = root();
    old.release();
    old.release();
    const models = [1, 2].map((value) => root().provide(SHARED, value));
    expect(models.map((model) => model.get(SHARED))).toEqual([1, 2]);
  });
});
