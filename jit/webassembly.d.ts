/** What the compiler uses of the host's WebAssembly. Node's types leave it out. */
declare namespace WebAssembly {
  class Memory {
    constructor(limits: { initial: number; maximum: number; shared: true });
    readonly buffer: SharedArrayBuffer;
    grow(pages: number): void;
  }
  class Table {
    constructor(descriptor: { element: 'anyfunc'; initial: number });
    /** Returns the length that it had. */
    grow(count: number): number;
    set(index: number, value: unknown): void;
  }
  type Module = object;
  const Module: new (bytes: Uint8Array) => Module;
  class Instance {
    constructor(module: Module, imports: object);
    readonly exports: Record<string, unknown>;
  }
  class RuntimeError extends Error {}
}
