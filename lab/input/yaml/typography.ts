/** Mends YAML that was copied from a slide or a web page. */
import { plainCharacters } from '../../../kernel/index.js';
import { TYPOGRAPHIC_MINUS, TYPOGRAPHIC_SPACE } from '../../../kernel/text.js';

const QUOTED = /"[^"\n]*"|(?<!\w)'[^'\n]*'/.source;
const SPACES = `(?: |${TYPOGRAPHIC_SPACE.source})+`;
const MINUS = TYPOGRAPHIC_MINUS.source;
/** A sign, the sign of an exponent, or the dash that opens an item of a list. */
const SIGN = `${MINUS}(?:(?<=(?:^|[\\s,:[{]|\\d[eE]).)(?=\\.?\\d)|(?<=^\\s{0,80}.)(?=\\s))`;
const CANDIDATE = new RegExp(`${QUOTED}|(${SPACES})|(${SIGN})`, 'gm');
const IN_WORD = /^[\p{L}\p{N}]{2}$/u;

/** Only spaces and dashes that can be nothing but syntax change: those in quotes or between words stay. */
export function withPlainSyntax(text: string): string {
  return text.replace(CANDIDATE, (token, spaces: string | undefined, sign: string | undefined, at: number) => {
    const isSyntax = spaces === undefined ? sign !== undefined : !IN_WORD.test(text[at - 1] + text[at + token.length]);
    return isSyntax ? plainCharacters(token) : token;
  });
}
