/**
 * What the build hands to the compiler: each function as a small tree, and what TypeScript's checker knows of classes.
 * Destructuring, defaults, optional chains, compound assignment and `for of` have been written out in simpler terms.
 */

export type BinaryOperator = '+' | '-' | '*' | '/' | '%' | '**' | BitOperator | Comparison;
export type BitOperator = '&' | '|' | '^' | '<<' | '>>' | '>>>';
export type Comparison = '===' | '!==' | '<' | '>' | '<=' | '>=';

/** Variables are numbered within their function. Number 0 is `this`, and the parameters follow it. */
export type Expression =
  /** Without a value it is `undefined`. */
  | { kind: 'constant'; value?: number | boolean | string }
  | { kind: 'variable'; variable: number }
  /** A value from an enclosing function or module, by its place in the list that the function's mark gives. */
  | { kind: 'captured'; index: number }
  | { kind: 'member'; object: Expression; name: string }
  | { kind: 'element'; object: Expression; index: Expression }
  | { kind: 'call'; callee: Expression; receiver: Expression; arguments: Expression[] }
  /** With `optional`, a method that the object lacks gives `undefined`. */
  | { kind: 'method'; object: Expression; name: string; arguments: Expression[]; optional?: boolean }
  | { kind: 'negate' | 'toNumber' | 'not' | 'typeOf' | 'isUndefined' | 'defined'; operand: Expression }
  | { kind: 'binary'; operator: BinaryOperator; left: Expression; right: Expression }
  | { kind: 'and' | 'or' | 'sequence' | 'instanceOf'; left: Expression; right: Expression }
  | { kind: 'conditional'; test: Expression; yes: Expression; no: Expression }
  /** Gives a value a name for the length of `body`. */
  | { kind: 'bind'; variable: number; value: Expression; body: Expression }
  | { kind: 'setVariable'; variable: number; value: Expression }
  | { kind: 'setMember'; object: Expression; name: string; value: Expression }
  | { kind: 'setElement'; object: Expression; index: Expression; value: Expression }
  /** Calls a captured function that the build made of a statement which never returns, such as a `throw`. */
  | { kind: 'fail'; index: number; arguments: Expression[] }
  /** It is refused only if it can be reached. */
  | { kind: 'unsupported'; construct: string; line: number };

export interface Loop {
  kind: 'loop';
  test: Expression;
  /** False for `do`. */
  testsFirst: boolean;
  body: Statement;
  update: Expression;
  /** A variable that the loop declares, and that only `update` changes, by adding `step`. */
  counter?: { variable: number; start: Expression; step: number };
}

export interface Switch {
  kind: 'switch';
  subject: Expression;
  cases: { test?: Expression; body: Statement[] }[];
}

export type Statement =
  | { kind: 'block'; body: Statement[] }
  /** Without a value, the checker has shown that it is assigned before it is read. */
  | { kind: 'declare'; variable: number; value?: Expression }
  | { kind: 'evaluate' | 'return'; value: Expression }
  | { kind: 'if'; test: Expression; yes: Statement; no?: Statement }
  | { kind: 'break' | 'continue' }
  /** Jumps to a later case of the innermost `switch`, by its place. Only a routine has it. */
  | { kind: 'skipTo'; index: number }
  | Loop
  | Switch;

export interface FunctionSyntax {
  readonly name: string;
  readonly file: string;
  readonly parameters: number;
  /** The parameters, as variables, that are declared as 32-bit integers. */
  readonly words?: readonly number[];
  /** The variables that are assigned after their declaration. */
  readonly changing: readonly number[];
  /** The number of its nodes. */
  readonly size: number;
  readonly body: Statement;
  /** From the tag `@cold`: it stays in JavaScript, and gives this. */
  readonly cold?: DeclaredType;
  /** From the tag `@compiledAs`: a method of the same object that has the same effect, and is compiled in its place. */
  readonly compiledAs?: string;
}

export interface DeclaredType {
  /** `unknown` says nothing, as of a type parameter. */
  readonly kind: 'number' | 'boolean' | 'string' | 'void' | 'never' | 'class' | 'array' | 'view' | 'record' | 'unknown';
  readonly optional?: boolean;
  /** For `number`: whether it is an enumeration, or of a type with the tag `@word`, and so fits 32 bits. */
  readonly isWord?: boolean;
  /** For `class`: the numbers of the classes that it may be. */
  readonly classes?: readonly number[];
  /** For `view`: the name of the class of typed array. */
  readonly name?: string;
  readonly element?: DeclaredType;
  readonly fields?: Readonly<Record<string, DeclaredType>>;
}

/** What any code may do to a field once its object has been constructed. */
export interface Writes {
  readonly assigned?: boolean;
  /** Of the arrays in it, by depth from 0: those whose elements are assigned, and those whose length changes. */
  readonly elements?: readonly number[];
  readonly lengths?: readonly number[];
}

export interface FieldFacts extends Writes {
  readonly type: DeclaredType;
  readonly isReadonly?: boolean;
  /** From the tag `@steady`, or a `!`: it may be written while a model is set up, but not as it runs. */
  readonly isSteady?: boolean;
  /** From the tag `@range`: the least and greatest value of a number that does not change. */
  readonly range?: readonly [number, number];
}

export interface ClassFacts {
  readonly name: string;
  /** From the tag `@open`: cold code makes more instances as the model runs. */
  readonly isOpen: boolean;
  readonly isGeneric: boolean;
  /** Whether the build has not seen it, so that nothing is known of its fields. */
  readonly isUnmarked?: boolean;
  readonly fields: Readonly<Record<string, FieldFacts>>;
  /** The number of the function of each method and getter. */
  readonly members: Readonly<Record<string, number>>;
}

/** A file that the build has not seen. */
export interface Script {
  /** By the name of a field, which may be any object's. */
  readonly writes: readonly (readonly [string, Writes])[];
  /** The function with that text and place, counted from 0. `captured` has the text of each value that it needs. */
  functionAt(line: number, column: number, text: string): { syntax: FunctionSyntax; captured: string[] } | undefined;
}

export interface Facts {
  /** Each is JSON until it is first needed, since a model needs few of them. */
  readonly functions: (FunctionSyntax | string)[];
  readonly classes: readonly ClassFacts[];
  /** By name: the writes through interfaces and object literals, which may reach any object with such a field. */
  readonly looseWrites: Readonly<Record<string, Writes>>;
}
