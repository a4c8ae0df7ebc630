/** Parses YAML within bounds, so that no file costs more than its size in time or memory. */
import {
  Composer,
  type CST,
  type Document,
  type DocumentOptions,
  type ErrorCode,
  isAlias,
  isCollection,
  isNode,
  isPair,
  isScalar,
  Lexer,
  type LineCounter,
  Parser,
  type ParseOptions,
  type SchemaOptions,
  YAMLParseError,
} from 'yaml';

const MAX_YAML_CHARACTERS = 2 << 20;
const MAX_YAML_DEPTH = 64;
const MAX_ALIASES = 1000;
/** A value counts as its characters, and as one at least. */
const MAX_EXPANDED_CHARACTERS = 4 * MAX_YAML_CHARACTERS;

type Options = ParseOptions & DocumentOptions & SchemaOptions & { lineCounter: LineCounter };

/** As the library's `parseDocument`. Passing a limit is one more of the document's errors. */
export function parseBoundedDocument(text: string, options: Options): Document.Parsed {
  // The library compares each key with all before it, which is slow for a long `init.mem`; `Survey` uses a set.
  const composer = new Composer({ ...options, uniqueKeys: false });
  options.lineCounter.addNewLine(0);
  try {
    if (text.includes('\0')) refuse(0, 'This is a binary file. Give YAML or JSON text');
    if (text.length > MAX_YAML_CHARACTERS)
      refuse(
        0,
        `The text is longer than the limit of ${MAX_YAML_CHARACTERS >> 20} MiB. Keep bulky data in the program`,
      );
    const [document, second] = composer.compose(tokensOf(text, options.lineCounter), true, text.length);
    if (second !== undefined) refuse(second.range[0], 'There is a second document', 'MULTIPLE_DOCS');
    if (document.errors.length === 0) new Survey(document.errors).measure(document.contents, 0);
    return document;
  } catch (error) {
    if (!(error instanceof YAMLParseError)) throw error;
    const [empty] = new Composer(options).compose([], true, 0);
    empty.errors.push(error);
    return empty;
  }
}

function refuse(offset: number, message: string, code: ErrorCode = 'RESOURCE_EXHAUSTION'): never {
  throw new YAMLParseError([offset, offset + 1], code, message);
}

const TOO_DEEP = `Lists and mappings nest more than ${MAX_YAML_DEPTH} deep. Look for a bracket that is not closed`;

function* tokensOf(text: string, lineCounter: LineCounter): Generator<CST.Token> {
  const parser = new Parser(lineCounter.addNewLine);
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    // The stack also holds the document, and the scalar that is being read.
    if (parser.stack.length > MAX_YAML_DEPTH + 2) refuse(parser.offset, TOO_DEEP);
  }
  yield* parser.end();
}

/** What a node would be with its aliases written out. */
interface Extent {
  characters: number;
  depth: number;
}

/** Walks a document once, without following its aliases. */
class Survey {
  /** An anchor's extent is unknown until its node ends. */
  private readonly anchors = new Map<string, Extent | undefined>();
  private aliases = 0;

  constructor(private readonly errors: Document['errors']) {}

  measure(node: unknown, depth: number): Extent {
    if (!isNode(node)) return { characters: 1, depth: 0 };
    const [start, end] = node.range ?? [0, 0];
    const extent = isAlias(node) ? this.follow(node.source, start) : { characters: 1, depth: 0 };
    if (node.anchor) this.anchors.set(node.anchor, undefined);
    if (isScalar(node)) extent.characters = Math.max(1, end - start);
    const keys = new Set<string>();
    for (const item of isCollection(node) ? node.items : []) {
      if (isPair(item) && isScalar(item.key))
        this.requireNew(keys, String(item.key.value), item.key.range?.[0] ?? start);
      for (const child of isPair(item) ? [item.key, item.value] : [item]) {
        const inner = this.measure(child, depth + 1);
        extent.characters += inner.characters;
        extent.depth = Math.max(extent.depth, inner.depth + 1);
      }
    }
    if (depth + extent.depth > MAX_YAML_DEPTH) refuse(start, TOO_DEEP);
    if (extent.characters > MAX_EXPANDED_CHARACTERS)
      refuse(
        start,
        `The aliases cannot be expanded within the limit of ${MAX_EXPANDED_CHARACTERS >> 20} MiB. Use fewer`,
      );
    if (node.anchor) this.anchors.set(node.anchor, extent);
    return extent;
  }

  private follow(anchor: string, offset: number): Extent {
    if (++this.aliases > MAX_ALIASES) refuse(offset, `There are more than ${MAX_ALIASES} aliases. Use fewer`);
    if (!this.anchors.has(anchor))
      refuse(offset, `No &${anchor} comes before this alias. If it is text, put it in quotes`, 'BAD_ALIAS');
    return this.anchors.get(anchor) ?? refuse(offset, `The aliases cannot be expanded: *${anchor} is inside itself`);
  }

  private requireNew(keys: Set<string>, key: string, offset: number): void {
    if (keys.has(key) && key !== 'Symbol(<<)') {
      const message = `Keys must be unique, and "${key}" is here twice. Merge the two`;
      this.errors.push(new YAMLParseError([offset, offset + 1], 'DUPLICATE_KEY', message));
    }
    keys.add(key);
  }
}
