/** The README of each kind and engine. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';

const foldersIn = (parent) =>
  readdirSync(parent, { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? join(parent, entry.name) : [],
  );
const FOLDERS = [...foldersIn('plugins'), ...foldersIn('plugins/cores')];

const LINK = /\[[^\]]*\]\((?!https?:)([^)#\s]+)(?:#([^)\s]+))?\)/g;
const FILE_NAME = /`([\w./-]+(?:\.(?:[jt]s|md)|\/))`/g;

const anchorsOf = (page) =>
  [...readFileSync(page, 'utf8').matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

describe.each(FOLDERS)('%s', (folder) => {
  const read = () => readFileSync(join(folder, 'README.md'), 'utf8');

  test('has a README', () => {
    expect(read()).toMatch(/^# /);
  });

  test('its links lead to files and headings', () => {
    const broken = [...read().matchAll(LINK)].filter(([, target, anchor]) => {
      const path = join(folder, target);
      return !existsSync(path) || (anchor !== undefined && !anchorsOf(path).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });

  test('the files that it names exist, in the folder or from the top of the repository', () => {
    // A link's text may be the bare name of a file elsewhere.
    const names = [...read().replace(LINK, '').matchAll(FILE_NAME)].map(([, name]) => name);
    expect(names).not.toEqual([]);
    expect(names.filter((name) => !existsSync(join(folder, name)) && !existsSync(name))).toEqual([]);
  });
});
