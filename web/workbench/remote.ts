/** Calls into a worker. It starts on the first call, from code that the page itself holds. */
import code from 'bundled:worker';
import type { Progress, Reply, Request, WorkerMethods } from '../worker/protocol.js';

const ADDRESS = URL.createObjectURL(new Blob([code], { type: 'text/javascript' }));

/** A run answers Stop within a tenth of a second. A worker that is silent for this long is in something endless. */
const PATIENCE_MILLISECONDS = 4000;

export class Remote {
  onProgress: ((progress: Progress) => void) | undefined;
  private worker: Worker | undefined;
  private lastId = 0;
  private readonly waiting = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();

  call<Method extends keyof WorkerMethods>(
    method: Method,
    ...values: Parameters<WorkerMethods[Method]>
  ): Promise<Awaited<ReturnType<WorkerMethods[Method]>>> {
    const id = ++this.lastId;
    (this.worker ??= this.start()).postMessage({ id, method, values } satisfies Request);
    return new Promise((resolve, reject) => this.waiting.set(id, { resolve, reject }));
  }

  /** Asks the present call to end, and ends the worker if it does not. */
  stop(): void {
    const id = this.lastId;
    if (!this.waiting.has(id)) return;
    this.worker?.postMessage('stop' satisfies Request);
    const giveUp = (): void => this.end('The simulator did not answer, and was stopped.');
    setTimeout(() => this.waiting.has(id) && giveUp(), PATIENCE_MILLISECONDS);
  }

  private start(): Worker {
    const worker = new Worker(ADDRESS);
    worker.onerror = ({ message }) => this.end(`The simulator failed: ${message}`);
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if ('progress' in data) return this.onProgress?.(data.progress);
      const caller = this.waiting.get(data.id);
      this.waiting.delete(data.id);
      if ('error' in data) caller?.reject(new Error(data.error));
      else caller?.resolve(data.result);
    };
    return worker;
  }

  private end(reason: string): void {
    this.worker?.terminate();
    this.worker = undefined;
    for (const { reject } of this.waiting.values()) reject(new Error(reason));
    this.waiting.clear();
  }
}
