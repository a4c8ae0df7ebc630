/** Reads text as people write it, and as slides and web pages give it when it is copied. */

/** U+0096 is the en dash of Windows-1252, where that is decoded as Latin-1. */
export const TYPOGRAPHIC_MINUS = /[\u0096\u2010-\u2015\u2212\ufe63\uff0d]/g;
export const TYPOGRAPHIC_SPACE = /[\u00a0\u2000-\u200a\u202f\u205f\u3000]/g;
const INVISIBLE = /[\u00ad\u200b\u200e\u200f\u2060\ufeff]/g;

/** Puts ASCII in place of typographic spaces, minus signs and quotation marks, and drops invisible characters. */
export function plainCharacters(text: string): string {
  return text
    .replace(TYPOGRAPHIC_SPACE, ' ')
    .replace(TYPOGRAPHIC_MINUS, '-')
    .replace(/[\u2018\u2019]/g, "'")
    .replace(/[\u201c-\u201e]/g, '"')
    .replace(INVISIBLE, '');
}

/** It has no flags, so that JSON Schemas can use it too. */
export const SIZE = /^(\d+(?:\.\d+)?)\s*(?:([kKmMgG])[iI]?[bB]?|B|[bB]ytes)?$/;

/** The bytes in "32KiB", "32 kB" or "32k". As is usual for memories, every prefix is a power of 1024. */
export function parseSize(text: string): number | undefined {
  const [, amount, prefix = ' '] = SIZE.exec(text) ?? [];
  return amount === undefined ? undefined : Number(amount) * 1024 ** ' kmg'.indexOf(prefix.toLowerCase());
}
