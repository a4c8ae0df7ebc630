import { builtInPlugins } from '../../lab/machine/built-in-plugins.js';
import { referencePage } from './page.js';
import { machineSchema, scenarioSchema } from './schemas.js';

/** The text of each file that `npm run generate` writes, by its path in the project. */
export function generatedFiles(): Record<string, string> {
  const registry = builtInPlugins();
  const json = (schema: unknown): string => `${JSON.stringify(schema, undefined, 1)}\n`;
  return {
    'docs/plugin-reference.md': referencePage(registry),
    'schemas/machine.schema.json': json(machineSchema(registry)),
    'schemas/scenario.schema.json': json(scenarioSchema()),
  };
}
