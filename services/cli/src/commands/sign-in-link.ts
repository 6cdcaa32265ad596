import { sessionRole } from '@rookery/rules';
import { InputError } from '@rookery/runtime';
import { LINK_LIFE_MS } from '@rookery/store';
import { chooseDataDir, findRunning, withStore } from '../stack/connection';
import { holderFor, linkUrl } from '../stack/credentials';

export async function signInLink(
  address: string,
  options: { json?: boolean; dataDir?: string },
): Promise<void> {
  await withStore(await findRunning(chooseDataDir(options.dataDir)), async (store, runtime) => {
    const holder = await holderFor(address, runtime);
    const { email } = holder;
    const role = sessionRole(holder, runtime.policy);
    if (!role)
      throw new InputError(`The policy gives ${email} no role. See "admins" and "console".`);

    const { ROOKERY_PUBLIC_URL, PORT } = runtime.settings;
    const code = await store.credentials.createLink(holder);
    const url = linkUrl(ROOKERY_PUBLIC_URL ?? `http://127.0.0.1:${PORT}`, code);
    if (options.json) return console.log(JSON.stringify({ url, email, role }, null, 2));
    console.error(`Signs ${email} in as ${role}, once, within ${LINK_LIFE_MS / 60_000} minutes:`);
    console.log(url);
  });
}
