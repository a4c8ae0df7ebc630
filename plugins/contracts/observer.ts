import {
  defineKind,
  isMapping,
  type PluginLookup,
  quote,
  type ResolvedSelection,
  TagbusError,
} from '../../kernel/index.js';

/** Listens to probes, and never changes timing. */
export interface Observer {
  /** Called once, when the run has ended and before its statistics are read. `lastCycle` is the last that was simulated. */
  finish?(lastCycle?: number): void;
}

export const OBSERVER = defineKind<Observer>('observer', 'Listeners that check or record a run', {
  sections: [
    {
      name: 'observers',
      summary:
        'Listeners, by the name of their statistics, which is also that of the plugin unless "use" gives another.',
      holds: 'plugins',
      // A run builds them itself, so as to tell them of its end.
      provides: [],
      rank: 200,
      resolve: resolveObservers,
    },
  ],
});

function resolveObservers(given: unknown, plugins: PluginLookup): Record<string, ResolvedSelection> | undefined {
  if (!isMapping(given))
    throw new TagbusError(`observers must be a mapping, such as {checker: {}}, not ${quote(given)}.`);
  const entries = Object.entries(given)
    .filter(([, selection]) => selection !== null)
    .map(([key, selection]) => [key, plugins.resolve(OBSERVER.name, selection, `observers.${key}`, key)]);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
