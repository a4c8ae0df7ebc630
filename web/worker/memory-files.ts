import { fileName, type Files } from '../../lab/input/files.js';

/** Files that are held in memory. A browser does not tell the folder of an opened file, so a name alone finds one too. */
export function memoryFiles(contents: Iterable<readonly [string, string | Uint8Array]>): Files {
  const files = new Map(contents);
  return {
    read(path) {
      const content = files.get(path) ?? files.get(fileName(path));
      return typeof content === 'string' ? new TextEncoder().encode(content) : content;
    },
    resolve(path, from) {
      const parts = from.split('/').slice(0, -1);
      for (const part of path.split('/')) {
        if (part === '..') parts.pop();
        else if (part !== '.') parts.push(part);
      }
      return parts.join('/');
    },
    bundledScenarios: () => new Map(),
  };
}
