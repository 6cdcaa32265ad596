import { randomPKCECodeVerifier, refreshTokenGrant } from 'openid-client';
import { cast } from '../index';
import { useSimulator } from '../test-support/harness';
import { authorize, entraClient, graphClient } from '../test-support/microsoft';

const harness = useSimulator();
const { ada, olga } = cast.people;
const DAY = 86_400_000;
const invalidGrant = (code: string) => ({
  error: 'invalid_grant',
  error_description: expect.stringContaining(code),
});

test('a code works once, and only with its verifier', async () => {
  const { sim } = harness;
  const redeem = await authorize(sim, ada);
  const tokens = await redeem();

  expect(tokens.claims()).toMatchObject({ oid: ada.directoryId, tid: cast.tenantId });
  expect(await graphClient(sim, tokens.access_token).api('/me').get()).toMatchObject({
    mail: ada.email,
  });
  expect(sim.entra.issuedTokens).toContain(tokens.refresh_token);
  await expect(redeem()).rejects.toMatchObject(invalidGrant('AADSTS54005'));
  const redeemAnother = await authorize(sim, ada);
  await expect(redeemAnother(randomPKCECodeVerifier())).rejects.toMatchObject(
    invalidGrant('AADSTS501481'),
  );
});

test('someone from another tenant cannot sign in', async () => {
  const redeem = await authorize(harness.sim, olga);

  await expect(redeem()).rejects.toMatchObject({ error: 'access_denied' });
});

test('only a rotated refresh token outlives 90 days, and none outlives revocation', async () => {
  const { sim } = harness;
  const refresh = (token?: string) => refreshTokenGrant(entraClient(sim), token!);
  const first = await (await authorize(sim, ada))();
  sim.clock.advance(60 * DAY);
  const second = await refresh(first.refresh_token);
  sim.clock.advance(31 * DAY);

  await expect(graphClient(sim, second.access_token).api('/me').get()).rejects.toMatchObject({
    statusCode: 401,
  });
  await expect(refresh(first.refresh_token)).rejects.toMatchObject(invalidGrant('AADSTS700082'));
  const third = await refresh(second.refresh_token);
  sim.entra.revokeRefreshTokens();
  await expect(refresh(third.refresh_token)).rejects.toMatchObject(invalidGrant('AADSTS50173'));
});
