/** Makes JavaScript's reads and writes of an object go elsewhere, until that is undone. The object keeps its identity. */

/** An accessor for each element of a longer array would take too long to define. */
const MOST_ACCESSORS = 128;

export interface Elements {
  get(index: number): unknown;
  set(index: number, value: unknown): void;
}

const getters = new WeakSet<object>();

/** Whether a property is a plain one that has been intercepted, rather than an accessor of the source's. */
export function isIntercepted({ get }: PropertyDescriptor): boolean {
  return get !== undefined && getters.has(get);
}

export class Interception {
  private readonly owners: object[] = [];
  private readonly keys: (string | number)[] = [];
  private readonly hollowed: unknown[][] = [];

  property(object: object, key: string | number, accessor: PropertyDescriptor): void {
    Object.defineProperty(object, key, accessor);
    if (typeof key === 'string') getters.add(accessor.get as object);
    this.owners.push(object);
    this.keys.push(key);
  }

  /**
   * A long array that `mayBeHollow` is emptied, and its prototype answers for its elements. Only `Object.keys` and its like
   * can tell.
   */
  elements(array: unknown[], mayBeHollow: boolean, { get, set }: Elements): void {
    const { length } = array;
    if (length <= MOST_ACCESSORS || !mayBeHollow) {
      for (let index = 0; index < length; index++) {
        const accessor = { get: () => get(index), set: (value: unknown) => set(index, value) };
        this.property(array, index, { ...accessor, enumerable: true, configurable: true });
      }
      return;
    }
    const indexOf = (key: string | symbol): number =>
      typeof key === 'string' && Number(key) < length ? Number(key) : -1;
    const handler: ProxyHandler<unknown[]> = {
      has: (prototype, key) => indexOf(key) >= 0 || key in prototype,
      get: (prototype, key) => (indexOf(key) >= 0 ? get(indexOf(key)) : Reflect.get(prototype, key)),
      set: (_, key, value) => indexOf(key) >= 0 && (set(indexOf(key), value), true),
    };
    array.length = 0;
    array.length = length;
    Object.setPrototypeOf(array, new Proxy(Array.prototype, handler));
    this.hollowed.push(array);
  }

  undo(): void {
    const keys = this.keys.splice(0);
    this.owners.splice(0).forEach((object, index) => {
      const value: unknown = Reflect.get(object, keys[index]);
      Object.defineProperty(object, keys[index], { value, writable: true, enumerable: true, configurable: true });
    });
    for (const array of this.hollowed.splice(0)) {
      const values = Array.from(array);
      Object.assign(Object.setPrototypeOf(array, Array.prototype), values);
    }
  }
}
