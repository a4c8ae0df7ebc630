import { tuneEngine } from '../lab/host/engine-tuning.js';

tuneEngine();
// Loading the program is itself work that the settings speed up.
void import('./program.js').then(({ runCommandLine }) => runCommandLine(process.argv.slice(2)));
