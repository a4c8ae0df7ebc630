/** Fails each file before it starts if the data is missing, so that Vitest prints one message. */
import { referenceData } from './data.js';

referenceData();
