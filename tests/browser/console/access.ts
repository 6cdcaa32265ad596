import { cast } from '@rookery/simulator';
import type { Console } from '../../support/console';

const { ada, abe, max, bob } = cast.people;

export function accessTests({ system, signedOut, open }: Console) {
  const statusWith = async (headers: Record<string, string>) =>
    (await fetch(`${system.stack.apiUrl}/api/v1/me`, { headers })).status;

  test('OpenID Connect turns away someone with no role, and takes others where they were going', async () => {
    const tab = await signedOut();
    tab.expectedFailures.add('401');
    const signIn = async ({ name }: { name: string }) => {
      await tab.go('/requests?state=pending');
      await tab.link('Sign in with your work account').click();
      await tab.link(name).click();
    };
    await signIn(bob);
    await tab.sees('Your account has no role');
    expect(await tab.violations()).toEqual([]);

    await signIn(abe);
    await tab.sees('Nothing matches');
    expect(await tab.page.getByLabel('State').inputValue()).toBe('pending');

    const cookie = (await tab.page.context().cookies())
      .map(({ name, value }) => `${name}=${value}`)
      .join('; ');
    expect(await statusWith({ cookie })).toBe(200);
    await tab.button('Sign out').click();
    await tab.sees('Sign in with your work account');
    expect(await statusWith({ cookie })).toBe(401);
  });

  test('a link signs in once, and an empty overview says so', async () => {
    const link = await system.stack.signInLink(ada.email);
    const tab = await signedOut();
    tab.expectedFailures.add('401');
    await tab.go(link);
    await tab.sees('Nothing needs your decision');
    expect(await tab.violations()).toEqual([]);

    await tab.page.context().clearCookies();
    await tab.link('Requests').click();
    await tab.sees('Sign in with your work account');
    await tab.go(link);
    await tab.sees('has expired, or was used already');
  });

  test('a token is shown once, and works until it is revoked', async () => {
    const tab = await open(max, '/tokens');
    await tab.submit('New token', { Name: 'Nightly export' });
    const secret = await tab.dialog.getByLabel('Token', { exact: true }).inputValue();
    expect(await tab.violations()).toEqual([]);
    await tab.button('Done').click();
    expect(await tab.page.content()).not.toContain(secret);

    const headers = { authorization: `Bearer ${secret}` };
    expect(await statusWith(headers)).toBe(200);
    await tab.submit('Revoke Nightly export');
    await tab.sees('No tokens');
    expect(await statusWith(headers)).toBe(401);
  });

  test('the keyboard skips to the content, and gets its place back from a dialog', async () => {
    const tab = await open(ada);
    const { keyboard } = tab.page;
    const focused = (text: string) =>
      tab.page
        .locator(':focus')
        .filter({ hasText: new RegExp(`^${text}$`) })
        .waitFor();
    await keyboard.press('Tab');
    await focused('Skip to content');
    await keyboard.press('Enter');
    await focused('Overview');

    await tab.link('Requests').press('Enter');
    await tab.page.locator('h1:focus', { hasText: 'Requests' }).waitFor();
    await keyboard.press('Tab');
    await keyboard.press('Enter');
    await keyboard.type('typed');
    expect(await tab.dialog.getByLabel('Email addresses').inputValue()).toBe('typed');
    await keyboard.press('Escape');
    await focused('New request');
  });

  test('a phone has a menu, and the chosen theme outlasts a reload', async () => {
    const tab = await open(ada, '/', { viewport: { width: 375, height: 700 } });
    await tab.button('Menu').click();
    expect(await tab.violations()).toEqual([]);
    await tab.dialog.getByRole('radio', { name: 'Dark' }).check();
    await tab.link('Coding runs').click();
    await tab.sees('No runs yet');
    expect(await tab.dialog.count()).toBe(0);
    await tab.go('/');
    expect(await tab.page.evaluate('getComputedStyle(document.body).colorScheme')).toBe('dark');
  });
}
