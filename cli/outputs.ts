import { Outputs } from '../lab/host/outputs.js';

/** What this process has read and is writing. */
export const outputs = new Outputs();
