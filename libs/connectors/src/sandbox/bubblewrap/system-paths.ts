import { readdirSync } from 'node:fs';

const FOLDERS = ['/usr', '/bin', '/sbin', '/lib', '/lib32', '/lib64'];

// Not the whole of /etc: npmrc, pip.conf, gitconfig and ssl/private may hold credentials.
const IN_ETC = [
  ...['alternatives', 'ld.so.cache', 'ld.so.conf', 'ld.so.conf.d'],
  ...['ssl/certs', 'ssl/cert.pem', 'ssl/openssl.cnf', 'ca-certificates/extracted'],
  ...['pki/ca-trust', 'pki/tls/certs', 'pki/tls/cert.pem', 'crypto-policies'],
  ...['os-release', 'debian_version', 'localtime', 'timezone'],
  ...['protocols', 'services', 'mime.types', 'fonts', 'terminfo'],
  'chromium.d', // Debian's launcher gives up without it.
];
const RUNTIMES_IN_ETC = /^(python3[\d.]*|java-\d+-openjdk)$/;

/** The places under /usr where people keep their own settings and code. */
export const PRIVATE_SYSTEM_PATHS = ['/usr/etc', '/usr/local/etc', '/usr/src', '/usr/local/src'];

export function readableSystemPaths(): string[] {
  const runtimes = readdirSync('/etc').filter((name) => RUNTIMES_IN_ETC.test(name));
  return [...FOLDERS, ...[...IN_ETC, ...runtimes].map((name) => `/etc/${name}`)];
}

/** Who commands appear to be. Never root, since tar, pip and others then act differently. */
export const USER_ID = '1000';
export const HOSTNAME = 'sandbox';

/** Files for /etc that stand in for the machine's own, which name its users and neighbours. */
export function etcFiles(home: string): Record<string, string> {
  return {
    passwd: `rookery:x:${USER_ID}:${USER_ID}:Rookery:${home}:/bin/bash\n`,
    group: `rookery:x:${USER_ID}:\n`,
    hosts: `127.0.0.1 localhost ${HOSTNAME}\n::1 localhost\n`,
    'nsswitch.conf': 'passwd: files\ngroup: files\nhosts: files\n',
  };
}
