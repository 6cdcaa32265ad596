import { eventually, freePort } from '@rookery/cli/stack';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { makeCertificate } from './certificates';

const NOBODY = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};

/** The machine's own PostgreSQL, since pg_dump must match its server. It admits only TLS. */
export async function startSystemPostgres(folder: string) {
  const binaries = execFileSync('pg_config', ['--bindir'], { encoding: 'utf8' }).trim();
  const { cert, key } = makeCertificate(folder, 'postgres', 'DNS:localhost');
  writeFileSync(join(folder, 'hba'), 'hostssl all all 127.0.0.1/32 trust\n');
  if (NOBODY.uid)
    for (const name of ['.', ...readdirSync(folder)])
      chownSync(join(folder, name), NOBODY.uid, NOBODY.gid);

  const port = await freePort();
  const options = {
    ...NOBODY,
    cwd: folder,
    env: { PGHOST: '127.0.0.1', PGPORT: `${port}`, PGUSER: 'rookery' },
  };
  const run = (program: string, ...args: string[]) =>
    execFileSync(join(binaries, program), args, options);
  run('initdb', '--no-sync', '--auth=trust', '--encoding=UTF8', '--username=rookery', 'data');
  const settings = {
    ssl: 'on',
    ssl_cert_file: cert,
    ssl_key_file: key,
    hba_file: join(folder, 'hba'),
    listen_addresses: '127.0.0.1',
    unix_socket_directories: '',
    fsync: 'off',
  };
  const flags = Object.entries(settings).map(([name, value]) => `--${name}=${value}`);
  const server = spawn(join(binaries, 'postgres'), ['-D', 'data', ...flags], {
    ...options,
    stdio: 'ignore',
  });
  const exited = once(server, 'exit');
  await eventually(
    'PostgreSQL',
    () => spawnSync(join(binaries, 'pg_isready'), options).status === 0,
  );
  run('createdb', 'rookery');

  return {
    cert,
    run,
    url: `postgres://rookery@localhost:${port}/rookery`,
    async stop() {
      server.kill('SIGINT');
      await exited;
    },
  };
}
