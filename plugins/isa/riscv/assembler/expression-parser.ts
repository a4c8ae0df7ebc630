/** Reads an expression by precedence climbing. */
import { quote, slice, SourceError, type Span } from './diagnostics.js';
import { combine, type Expression, MAX_EXPRESSION_DEPTH, OPERATORS } from './expression.js';
import { unescape } from './literals.js';
import type { Section } from './sections.js';
import { isName, NAME, QUOTED, unquoted } from './statements.js';
import type { SymbolTable } from './symbols.js';

const TOKEN = new RegExp(`\\s*(${NAME.source}|\\d[\\w.]*|${QUOTED.source}|<<|>>|<>|[<>=!]=|&&|\\|\\||[^]|$)`, 'y');
const INTEGER = /^(?:(0x[\da-f]+|0b[01]+|[1-9]\d*|0)|0([0-7]+))u?l{0,2}$/i;

export function parseExpression(span: Span, symbols: SymbolTable, section: Section): Expression {
  let token = '';
  let end = 0;
  advance();
  const expression = parseAbove(0, 0);
  if (token !== '') fail(`unexpected ${quote(token)}. Put a comma between operands, or an operator between values.`);
  return expression;

  function advance(): void {
    TOKEN.lastIndex = end;
    token = TOKEN.exec(span.text)?.[1] ?? '';
    end = TOKEN.lastIndex;
  }

  function here(): Span {
    return slice(span, end - token.length, end);
  }

  function fail(message: string): never {
    throw new SourceError(here(), message);
  }

  function parseAbove(floor: number, depth: number): Expression {
    let left = parseOperand(depth);
    for (let precedence; (precedence = OPERATORS.get(token)?.[0] ?? 0) > floor;) {
      const at = here();
      advance();
      left = combine(at.text, left, parseAbove(precedence, depth + 1), at);
    }
    return left;
  }

  function parseOperand(depth: number): Expression {
    if (depth > MAX_EXPRESSION_DEPTH) fail('this expression is nested too deeply. Name its parts with .equ.');
    if (!/^[-+~!(]$/.test(token)) {
      const value = parseAtom();
      advance();
      return value;
    }
    const at = here();
    advance();
    if (at.text === '(') {
      const inner = parseAbove(0, depth + 1);
      if (token !== ')') fail('a parenthesis is still open. Close it with ).');
      advance();
      return inner;
    }
    const operand = parseOperand(depth + 1);
    if (at.text === '~') return combine('^', operand, -1n, at);
    if (at.text === '!') return combine('&', combine('==', operand, 0n, at), 1n, at);
    return combine(at.text, 0n, operand, at);
  }

  function parseAtom(): Expression {
    if (token === '.') return section.here;
    if (/^\d+[bf]$/.test(token)) return symbols.useNumbered(here());
    if (/^\d/.test(token)) return parseInteger();
    if (isName(token)) return symbols.use(here());
    if (token[0] === '"' && isName(unquoted(token))) return symbols.use(slice(here(), 1, -1));
    if (token[0] === "'" && token.length > 1)
      return BigInt(unescape(token.slice(1).replace(/(?<=[^\\]|\\.)'$/, ''))[0]);
    if (token === '%') fail('an operator such as %lo must begin an operand of an instruction. Write %lo(symbol + 4).');
    return fail(`expected a number or a symbol${token === '' ? '' : `, not ${quote(token)}`}.`);
  }

  function parseInteger(): bigint {
    const [, plain, octal] =
      INTEGER.exec(token) ?? fail(`${quote(token)} is not an integer. Write 42, 0x2a, 0b101010 or, in octal, 052.`);
    const value = token.length > 200 ? undefined : BigInt(plain ?? `0o${octal}`);
    if (value === undefined || value >> 64n !== 0n) fail(`${quote(token)} needs more than 64 bits. Split it in two.`);
    return BigInt.asIntN(64, value);
  }
}
