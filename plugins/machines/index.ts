import type { Preset } from './description.js';
import { families } from './families.js';

export const PRESETS: readonly Preset[] = [...families];

export const DEFAULT_MACHINE = 'ooo';

/** What `compare` sets side by side unless it is told otherwise. The first is the baseline. */
export const DEFAULT_COMPARISON = ['inorder', 'ooo'];
