import { errorFrom, reportOf } from './error-codes.ts';
import { installedBinary } from './installed-binary.ts';

/** The path of `clicker`: the one that the user names, or the one that came with this client. */
export function findBinary(): string {
  try {
    return process.env.CLICKER_PATH || installedBinary();
  } catch (error) {
    const message = `${reportOf(error).message} Or set CLICKER_PATH to a clicker binary.`;
    throw errorFrom({ error: 'connection failed', message });
  }
}
