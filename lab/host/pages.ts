/** Self-contained pages. The build makes each from web/pages/, and leaves a place in it for its data. */

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { TagbusError } from '../../kernel/errors.js';
import { embed } from '../analysis/report/embed.js';
import { packageFolder } from './disk.js';
import { isStandardOutput } from './output-file.js';
import { Outputs } from './outputs.js';

export function readPage(name: string): string {
  const path = join(packageFolder(), 'dist', 'web', `${name}.html`);
  if (!existsSync(path)) throw new TagbusError(`The ${name} page has not been built. Run "npm run build".`);
  return readFileSync(path, 'utf8');
}

/** Opens the file at once, so that a bad path costs no run. The function that it returns writes the page. */
export function openPage<Data>(name: string, path: string, outputs = new Outputs()): (data: Data) => void {
  const page = readPage(name);
  if (isStandardOutput(path)) throw new TagbusError('The results go to standard output. Give --html a file.');
  const file = outputs.open(path);
  return (data) => {
    file.write(embed(page, data));
    file.close();
  };
}
