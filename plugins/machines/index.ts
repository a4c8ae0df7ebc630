import { courses } from './courses.js';
import { decoupled } from './decoupled.js';
import type { Preset } from './description.js';
import { dlxwin } from './dlxwin.js';
import { families } from './families.js';
import { historic } from './historic.js';
import { hsing } from './hsing.js';
import { powerpc } from './powerpc.js';
import { scheduled } from './scheduled.js';
import { textbook } from './textbook.js';
import { wide } from './wide.js';

export const PRESETS: readonly Preset[] = [
  ...families,
  ...powerpc,
  ...historic,
  ...decoupled,
  ...scheduled,
  ...hsing,
  ...dlxwin,
  ...wide,
  ...textbook,
  ...courses,
];

export const DEFAULT_MACHINE = 'ooo';

/** What `compare` sets side by side unless it is told otherwise. The first is the baseline. */
export const DEFAULT_COMPARISON = ['inorder', 'scoreboard', 'tomasulo', 'dispatch-stack', 'hsp', 'ooo', 'ppc604'];
