/** Writes the plugin reference and the JSON Schemas from the declarations in the source. */
import { writeFileSync } from 'node:fs';
import { importSource } from './import-source.js';

const { generatedFiles } = await importSource('scripts/manual/index.ts');
for (const [path, text] of Object.entries(generatedFiles())) writeFileSync(path, text);
