import { ConnectorError } from '../errors';
import { Git } from './git';

const OLDEST = '2.32';

/** Returns git's version, or throws if it is missing or too old. */
export async function verifyGit(): Promise<string> {
  const version = /\d+(\.\d+)+/.exec(await Git.nowhere.text(['--version']))?.[0] ?? '0';
  if (version.localeCompare(OLDEST, 'en', { numeric: true }) >= 0) return version;
  throw new ConnectorError('operator', `This is git ${version}. Install ${OLDEST} or later.`);
}
