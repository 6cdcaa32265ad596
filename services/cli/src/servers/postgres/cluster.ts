import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { chmod, mkdir, readFile, rename, rm } from 'node:fs/promises';
import type { Supervised } from '../supervised';
import { writeAtomically } from '../write-atomically';
import { handOver, type Account } from './account';
import type { Installation } from './installation';

export const role = 'rookery';
export const database = 'rookery';

export interface Cluster {
  folder: string;
  passwordFile: string;
  logFile: string;
  account: Account | undefined;
  installation: Installation;
  throwAway: boolean;
}

/** Creates whatever the cluster still lacks, and returns the role's password. */
export async function prepareCluster(cluster: Cluster): Promise<string> {
  if (!existsSync(cluster.folder)) {
    await rm(cluster.passwordFile, { force: true });
    await initialise(cluster);
  }
  await chmod(cluster.folder, 0o700); // PostgreSQL insists on it, and a copy may have lost it.
  if (!existsSync(cluster.passwordFile)) {
    const password = randomBytes(24).toString('hex');
    await execute(cluster, `ALTER ROLE ${role} PASSWORD '${password}'`);
    await writeAtomically(cluster.passwordFile, `${password}\n`, 0o600);
  }
  return (await readFile(cluster.passwordFile, 'utf8')).trim();
}

/** Works in a draft folder, so that a cluster under its real name is always a complete one. */
async function initialise(cluster: Cluster): Promise<void> {
  const { account, installation, logFile } = cluster;
  const draft = `${cluster.folder}.initialising`;
  await rm(draft, { recursive: true, force: true, maxRetries: 5 });
  await mkdir(draft, { mode: 0o700 });
  if (account) await handOver(draft, account);

  const settings = [
    `--username=${role}`,
    '--auth-host=scram-sha-256',
    '--auth-local=reject',
    '--encoding=UTF8',
    // Knows Unicode's upper and lower case, whichever locales the machine has.
    '--locale-provider=builtin',
    '--builtin-locale=C.UTF-8',
    '--no-instructions',
    ...(cluster.throwAway ? ['--no-sync', '--set=fsync=off'] : []),
  ];
  await succeed(installation.run('initdb', draft, settings, { logFile }));
  await execute({ ...cluster, folder: draft }, `CREATE DATABASE ${database}`);
  await rename(draft, cluster.folder);
}

/** Single-user mode needs neither a port nor a password. */
function execute({ installation, folder, logFile }: Cluster, statement: string): Promise<void> {
  // A statement that fails is not logged, because it may hold the password.
  const args = ['--single', '--exit_on_error=on', '--log_min_error_statement=panic', 'postgres'];
  return succeed(installation.run('postgres', folder, args, { logFile, input: `${statement}\n` }));
}

async function succeed(program: Supervised): Promise<void> {
  const { code } = await program.exited;
  if (code !== 0) throw program.failure('could not be set up');
}
