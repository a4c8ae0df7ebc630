/** Imported first. zod would otherwise try to compile its validators, which the page's policy forbids and reports. */
import { config } from 'zod';

config({ jitless: true });
