/** Text inside a YAML file that another parser reads, such as a scenario's assembly. */
import { type Document, isScalar } from 'yaml';
import { TagbusError } from '../../../kernel/index.js';

/**
 * The text under `key`, with blanks in place of the YAML before it, so that its lines and columns are those of the file.
 * Undefined if it is in quotes, where escapes break that correspondence.
 */
export function textInPlace(yaml: string, document: Document, key: string): string | undefined {
  const node = document.get(key, true);
  if (!isScalar(node) || typeof node.value !== 'string' || !node.range) return undefined;
  const [start, end] = node.range;
  const before = yaml.slice(0, start).split('\n');
  const [header, ...body] = yaml.slice(start, end).trimEnd().split('\n');
  const lines = node.value.split('\n');
  if (node.type === 'PLAIN' && body.length === 0)
    return '\n'.repeat(before.length - 1) + ' '.repeat(before[before.length - 1].length) + node.value;
  if (node.type === 'PLAIN' || (header.startsWith('>') && node.value.trimEnd().split('\n').length < body.length))
    throw new TagbusError(`${key}: YAML would join these lines into one. Write "${key}: |", and indent them below it.`);
  if (node.type !== 'BLOCK_LITERAL') return undefined;
  const indented = lines.map((line, index) => line && line.padStart(body[index]?.length ?? 0));
  return '\n'.repeat(before.length) + indented.join('\n');
}
