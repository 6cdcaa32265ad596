import { sessionRole } from '@rookery/rules';
import { InputError } from '@rookery/runtime';
import { chooseDataDir, findRunning, withStore } from '../stack/connection';
import { holderFor } from '../stack/credentials';

/** Opens a session through the database for as long as `use` takes. The audit log shows it. */
export async function withLocalSession(
  options: { as?: string; dataDir?: string },
  use: (url: string, secret: string) => Promise<void>,
): Promise<void> {
  const environment = await findRunning(chooseDataDir(options.dataDir));
  if (!environment) {
    throw new InputError(
      'No Rookery is running here. Start "rookery dev", or set ROOKERY_URL and ROOKERY_TOKEN.',
    );
  }
  await withStore(environment, async ({ credentials }, runtime) => {
    const { policy, settings } = runtime;
    const address = options.as ?? policy.admins[0];
    if (!address) throw new InputError('The policy names no admin. Say who you are with --as.');
    const holder = await holderFor(address, runtime);
    if (!sessionRole(holder, policy))
      throw new InputError(`The policy gives ${holder.email} no role. See "admins" and "console".`);

    // A local stack's public address may be a tunnel, which there is no need to go through.
    const publicUrl = environment === process.env ? settings.ROOKERY_PUBLIC_URL : undefined;
    const { id, secret } = await credentials.openSession(holder, 'cli');
    try {
      await use(publicUrl ?? `http://127.0.0.1:${settings.PORT}`, secret);
    } finally {
      await credentials.closeSession(id, holder);
    }
  });
}
