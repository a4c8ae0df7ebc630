/** Colouring for the editors. */
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import { yaml } from '@codemirror/legacy-modes/mode/yaml';
import { tags } from '@lezer/highlight';

const REGISTER = /^(?:[xf]\d\d?|zero|ra|[sgtf]p|f?[ast]\d\d?)$/;

const assembly = StreamLanguage.define({
  startState: () => ({ inOperands: false, inComment: false }),
  languageData: { commentTokens: { line: '#' } },
  token(stream, state) {
    if (stream.sol()) state.inOperands = false;
    if (state.inComment || stream.match('/*')) {
      state.inComment = !stream.match(/^.*?\*\//);
      if (state.inComment) stream.skipToEnd();
      return 'comment';
    }
    if (stream.eatSpace()) return null;
    if (stream.match(/^(?:#|\/\/).*/)) return 'comment';
    if (stream.match(/^(?:"(?:\\.|[^"\\])*"?|'\\?.'?)/)) return 'string';
    if (!state.inOperands && stream.match(/^[\w.$]+:/)) return 'labelName';
    if (stream.match(/^-?\d[\w.]*/)) return 'number';
    if (!stream.match(/^[%\w.$]+/)) {
      if (stream.next() === ';') state.inOperands = false;
      return null;
    }
    if (state.inOperands) return REGISTER.test(stream.current()) ? 'atom' : null;
    state.inOperands = true;
    return stream.current().startsWith('.') ? 'meta' : 'keyword';
  },
});

export const LANGUAGES = { assembly, yaml: StreamLanguage.define(yaml) };

export const colouring = syntaxHighlighting(
  HighlightStyle.define([
    { tag: tags.comment, color: 'var(--dim)', fontStyle: 'italic' },
    { tag: tags.meta, color: 'var(--dim)' },
    { tag: tags.keyword, color: 'var(--code-keyword)' },
    { tag: tags.atom, color: 'var(--code-register)' },
    { tag: tags.number, color: 'var(--code-number)' },
    { tag: tags.string, color: 'var(--code-string)' },
    { tag: tags.labelName, fontWeight: '700' },
  ]),
);
