/** Code that cannot be compiled. It is raised before any state has moved, so the model goes on in JavaScript. */
export class Refusal extends Error {
  /** The functions through which the construct was reached, innermost first. */
  readonly path: string[] = [];

  constructor(
    readonly construct: string,
    readonly line?: number,
  ) {
    super(construct);
  }

  describe(): string {
    const [innermost = 'the model', ...callers] = this.path;
    const line = this.line === undefined ? '' : `, line ${this.line},`;
    const through = callers.length === 0 ? '' : ` It is reached from ${callers.slice(0, 3).join(', from ')}.`;
    return `${innermost}${line} has ${this.construct}.${through}`;
  }
}

export function refuse(construct: string, line?: number): never {
  throw new Refusal(construct, line);
}

/** Compiled code has met a case in which it would differ from JavaScript, and has stopped instead. */
export class Divergence extends Error {}
