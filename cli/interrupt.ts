/** Ctrl-C. The first one asks the run to stop and report; a second ends the process as usual. */
const controller = new AbortController();
const abort = (): void => controller.abort();

/** It is aborted only once `watchInterrupt` has been called. */
export const interrupted: AbortSignal = controller.signal;

export function watchInterrupt(): AbortSignal {
  process.once('SIGINT', abort);
  return controller.signal;
}

/** A handler cannot run while the process is blocked in a read, so for that time Ctrl-C keeps its usual meaning. */
export function withDefaultInterrupt<T>(block: () => T): T {
  const watching = process.listeners('SIGINT').includes(abort);
  process.off('SIGINT', abort);
  try {
    return block();
  } finally {
    if (watching) process.once('SIGINT', abort);
  }
}
