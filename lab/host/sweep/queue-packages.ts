import { TagbusError } from '../../../kernel/errors.js';

/** Imports a module that uses the Redis queue. Its packages are optional, since nothing else needs them. */
export async function withQueuePackages<Module>(load: () => Promise<Module>): Promise<Module> {
  try {
    return await load();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (!code?.endsWith('MODULE_NOT_FOUND') || !/bullmq|ioredis/.test(message)) throw error;
    throw new TagbusError('--queue needs two optional packages. Install them with "npm install bullmq ioredis".', {
      cause: error,
    });
  }
}
