/** How a call fails. It throws the POSIX name of its error, and the guest receives the number that Linux gives that. */
import { FileError } from '../../../contracts/index.js';

// prettier-ignore
export const ERRNO = {
  EPERM: 1, ENOENT: 2, ESRCH: 3, EIO: 5, ENXIO: 6, EBADF: 9, EAGAIN: 11, ENOMEM: 12, EACCES: 13, EFAULT: 14, EBUSY: 16,
  EEXIST: 17, EXDEV: 18, ENODEV: 19, ENOTDIR: 20, EISDIR: 21, EINVAL: 22, ENFILE: 23, EMFILE: 24, ENOTTY: 25,
  ETXTBSY: 26, EFBIG: 27, ENOSPC: 28, ESPIPE: 29, EROFS: 30, EPIPE: 32, ERANGE: 34, ENAMETOOLONG: 36, ENOSYS: 38,
  ENOTEMPTY: 39, ELOOP: 40, ETIMEDOUT: 110, EDQUOT: 122,
} as const;

export function fail(code: keyof typeof ERRNO): never {
  throw new FileError(code);
}

/** The call's result, or its negated error number. */
export function resultOf(call: () => number): number {
  try {
    return call();
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    return -(ERRNO[error.code as keyof typeof ERRNO] ?? ERRNO.EIO);
  }
}
