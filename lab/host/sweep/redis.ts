/** What a coordinator and its workers share: the connection to Redis, the names in it and the shape of a job. */
import { Redis, type RedisOptions } from 'ioredis';
import * as z from 'zod';
import { TagbusError } from '../../../kernel/index.js';
import { COMMON_CONDITIONS } from '../../run/conditions.js';
import { DIGEST, MEASUREMENT } from '../../studies/sweep/records.js';
import { digestOf, type Code } from './identity.js';

export const PREFIX = 'tagbus';

/** How long Redis keeps a program or a result that no coordinator comes back for. */
export const KEEP_SECONDS = 7 * 24 * 3600;

/** Data alone: a job names no file and no module. Its id is the key of its run. */
export const JOB = z.strictObject({
  program: DIGEST,
  config: z.record(z.string(), z.unknown()),
  conditions: z.strictObject(COMMON_CONDITIONS),
  timeoutSeconds: z.number().min(0).max(2_000_000),
  /** Who added it. */
  coordinator: z.string(),
});

export const RESULT = z.object({ measurement: MEASUREMENT, seconds: z.number() });

/** Different code has a different queue, so a worker is never given a point that it would get wrong. */
export function queueName({ tagbus, build, plugins }: Code): string {
  return `points-${digestOf(JSON.stringify([tagbus, build, plugins])).slice(0, 16)}`;
}

export const programName = (digest: string): string => `${PREFIX}:programs:${digest}`;
export const resultName = (key: string): string => `${PREFIX}:results:${key}`;

const RETRY_MILLISECONDS = 500;

export class Connection {
  readonly client: Redis;
  /** Without the user and password, for messages. */
  readonly address: string;
  private readonly password: string | undefined;
  private readonly reported = new Set<string>();
  private state: 'new' | 'up' | 'down' | 'closed' = 'new';

  constructor(
    url: string,
    private readonly warn: (message: string) => void,
  ) {
    const { address, ...options } = parseUrl(url);
    this.address = address;
    this.password = options.password;
    this.client = new Redis({
      ...options,
      lazyConnect: true,
      // A command waits for Redis to come back, however long that takes. A first connection is tried once.
      maxRetriesPerRequest: null,
      retryStrategy: () => (this.state === 'new' || this.state === 'closed' ? null : RETRY_MILLISECONDS),
    });
  }

  async open(): Promise<void> {
    const { client, address } = this;
    let reason: unknown;
    client.on('error', (error) => (reason ??= error));
    await client.connect().catch((error: unknown) => (reason ??= error));
    if (reason !== undefined) {
      client.disconnect();
      throw new TagbusError(`Redis at ${address} cannot be used: ${this.describe(reason)}. Check --queue.`);
    }
    this.state = 'up';
    client.on('ready', () => (this.state = 'up'));
    client.on('reconnecting', () => {
      if (this.state === 'up') this.warn(`Redis at ${address} has gone. Waiting for it to come back.`);
      this.state = 'down';
    });
  }

  /** Tells of an error that will be got over, once. Those of a lost connection have been told of already. */
  readonly report = (error: unknown): void => {
    const message = this.describe(error);
    if (this.state !== 'up' || /ECONN|EPIPE|Connection is closed/.test(message) || this.reported.has(message)) return;
    this.reported.add(message);
    this.warn(`Redis at ${this.address}: ${message}.`);
  };

  /** Gives `lastWords` a moment, since they would wait for ever on a Redis that is down. */
  async close(lastWords: Promise<unknown>): Promise<void> {
    await new Promise<void>((resume) => {
      const timer = setTimeout(resume, this.state === 'up' ? 5000 : 0);
      void lastWords.catch(this.report).then(() => resume(clearTimeout(timer)));
    });
    this.state = 'closed';
    this.client.disconnect();
  }

  /** A server may quote the command that it refuses, password and all. */
  private describe(error: unknown): string {
    const { message, code } = error as NodeJS.ErrnoException;
    const text = (message || String(code)).replace(/\.$/, '');
    return this.password === undefined ? text : text.replaceAll(this.password, '***');
  }
}

/** A mistyped URL is not quoted, because there is no telling which part of it is the password. */
function parseUrl(text: string): Pick<RedisOptions, 'host' | 'port' | 'db' | 'username' | 'password' | 'tls'> & {
  address: string;
} {
  try {
    const { protocol, host, hostname, port, pathname, search, hash, username, password } = new URL(text);
    if (/^rediss?:$/.test(protocol) && hostname !== '' && /^\/?\d*$/.test(pathname + search + hash)) {
      return {
        address: `${protocol}//${host}${pathname}`,
        host: hostname.replace(/^\[|\]$/g, ''),
        port: Number(port || 6379),
        db: Number(pathname.slice(1)),
        username: decodeURIComponent(username) || undefined,
        password: decodeURIComponent(password) || process.env.TAGBUS_REDIS_PASSWORD || undefined,
        tls: protocol === 'rediss:' ? {} : undefined,
      };
    }
  } catch {
    // The message below serves for this too.
  }
  throw new TagbusError(
    '--queue takes redis://[USER:PASSWORD@]HOST[:PORT][/DATABASE], or rediss:// for TLS. Percent-encode any punctuation in the password.',
  );
}
