import { plain } from '../terminal.js';

const LINE_LENGTH = 100;

/** Paragraphs, broken at spaces. */
export function formatNotes(notes: readonly string[]): string {
  const line = new RegExp(`(\\S.{0,${LINE_LENGTH - 1}})(?: +|$)`, 'gm');
  return notes.map((note) => plain(note.trim()).replace(line, '$1\n').replaceAll('\n\n', '\n').trimEnd()).join('\n');
}
