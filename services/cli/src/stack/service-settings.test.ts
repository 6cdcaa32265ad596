import { codingSettings } from './service-settings';

const forCoding = { ANTHROPIC_API_KEY: 'key', GITHUB_TOKEN: 'token', PATH: '/bin' };
const project = {
  ...forCoding,
  DATABASE_URL: 'postgres://shop@127.0.0.1/shop',
  TEMPORAL_ADDRESS: '127.0.0.1:7233',
  DISCORD_BOT_TOKEN: 'bot',
  SMTP_URL: 'smtp://127.0.0.1',
  LOG_LEVEL: 'verbose',
};

test("a project's own database and bots are left alone", () => {
  expect(codingSettings(project)).toEqual(forCoding);
  expect(codingSettings({ ...project, ROOKERY_ENCRYPTION_KEYS: ' ' }).DATABASE_URL).toBeUndefined();
});

test('a file that was written for Rookery is taken whole', () => {
  const own = { ...project, ROOKERY_ENCRYPTION_KEYS: 'one:key' };
  expect(codingSettings(own)).toEqual(own);
});
