import { isMapping } from '../../kernel/validation.js';

/**
 * Lays one description over another. Mappings merge and null removes. A mapping with `use` starts afresh, because another
 * plugin has other parameters; one without it adjusts the plugin that the parent chose, even by a bare name.
 * A removed key stays, as null, so that validation can refuse one that is mistyped.
 */
export function merge(parent: unknown, child: unknown): unknown {
  if (!isMapping(child)) return child;
  const base =
    child.use !== undefined ? {} : typeof parent === 'string' ? { use: parent } : isMapping(parent) ? parent : {};
  const merged = new Map(Object.entries(base));
  for (const [key, value] of Object.entries(child)) {
    if (value === null && key === 'use') continue;
    if (value !== undefined) merged.set(key, merge(merged.get(key), value));
  }
  return Object.fromEntries(merged);
}
