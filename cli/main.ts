import { tuneEngine } from '../lab/host/engine-tuning.js';
import { runCommandLine } from './program.js';

tuneEngine();
void runCommandLine(process.argv.slice(2));
