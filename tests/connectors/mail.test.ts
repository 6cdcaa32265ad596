import { Mailer } from '@rookery/connectors/mail';
import { mailEnvironment } from '@rookery/schemas';
import { type ApiFault, type Simulator, startSimulator } from '@rookery/simulator';

let sim: Simulator;
beforeEach(async () => {
  sim = await startSimulator();
});
afterEach(() => sim.close());

const mail = {
  to: "sean.o'neil@co.test",
  subject: 'Your week – Café Ünal, and a subject that is long enough to be folded over two lines',
  text: `Größe = 3\n.\n${'long '.repeat(40)}end`,
  html: '<p style="color:red">週報</p>',
  key: 'weekly-1',
};

function mailer(change = (url: string) => url, timeoutMs?: number): Mailer {
  const settings = sim.environment.mail;
  return new Mailer(
    mailEnvironment.parse({ ...settings, SMTP_URL: change(settings.SMTP_URL) }),
    timeoutMs,
  );
}

test('a mail arrives as it was written', async () => {
  await mailer().send(mail);
  const { subject, text, html } = mail;
  expect(sim.mail.received).toMatchObject([
    {
      from: 'rookery@co.test',
      to: [mail.to],
      subject,
      text,
      html,
      headers: { from: 'Rookery <rookery@co.test>' },
    },
  ]);
});

test('the Message-ID follows from the key, and does not show it', async () => {
  for (const key of ['weekly-1', 'weekly-1', 'weekly-2']) await mailer().send({ ...mail, key });
  const [first, again, other] = sim.mail.received.map(({ messageId }) => messageId);
  expect(first).toMatch(/^<[\da-f]{32}@co\.test>$/);
  expect(again).toBe(first);
  expect(other).not.toBe(first);
});

test('a line break in the subject or the key adds no header', async () => {
  const extra = '\r\nBcc: bob@co.test';
  await mailer().send({ ...mail, subject: `Hi${extra}`, key: extra });
  expect(sim.mail.received).toMatchObject([{ to: [mail.to], subject: 'Hi Bcc: bob@co.test' }]);
  expect(sim.mail.received[0]!.headers).not.toHaveProperty('bcc');
});

test.each([
  '',
  'ann',
  'ann@co.test, bob@co.test',
  'Ann <ann@co.test>',
  'ann@co.test\r\nBcc: bob@co.test',
  'ann@co.test\n',
])('the recipient %j is refused before anything is sent', async (to) => {
  await expect(mailer().send({ ...mail, to })).rejects.toMatchObject({ kind: 'permanent' });
  expect(sim.calls).toEqual([]);
});

test.each<['mail.recipient' | 'mail.send', ApiFault, string, number]>([
  ['mail.recipient', { kind: 'error', status: 450 }, 'retry', 0],
  ['mail.recipient', { kind: 'error', status: 550, code: '5.1.1' }, 'permanent', 0],
  ['mail.recipient', { kind: 'error', status: 550, code: '5.7.1' }, 'operator', 0],
  ['mail.recipient', { kind: 'lost-answer' }, 'retry', 0],
  ['mail.send', { kind: 'error', status: 451 }, 'retry', 0],
  ['mail.send', { kind: 'error', status: 554 }, 'permanent', 0],
  ['mail.send', { kind: 'lost-answer' }, 'uncertain', 1],
])('%s with %j is %s, after one attempt', async (operation, fault, kind, arrived) => {
  sim.faults.add({ operation, fault });
  await expect(mailer().send(mail)).rejects.toMatchObject({
    kind,
    message: expect.not.stringContaining('co.test'),
  });
  expect(sim.mail.received).toHaveLength(arrived);
});

test.each([
  ['mail.recipient', 'retry'],
  ['mail.send', 'uncertain'],
] as const)('silence at %s is %s', async (operation, kind) => {
  const held = sim.faults.add({ operation, fault: { kind: 'hold', at: 'after' } });
  await expect(mailer(undefined, 2000).send(mail)).rejects.toMatchObject({ kind });
  expect(held.hits).toBe(1);
});

test('verify signs in and sends nothing', async () => {
  await mailer().verify();
  expect(sim.calls).toEqual([]);
  await expect(mailer((url) => url.replace('simulated', 'wrong')).verify()).rejects.toMatchObject({
    kind: 'operator',
    message: expect.stringContaining('SMTP_URL'),
  });
});

test.each([
  ['no sign-in', (url: string) => url.replace(/\/\/.*@/, '//')],
  ['TLS to a server that has none', (url: string) => url.replace('smtp:', 'smtps:')],
])('%s needs an operator', async (_, change) => {
  await expect(mailer(change).send(mail)).rejects.toMatchObject({ kind: 'operator' });
  expect(sim.mail.received).toEqual([]);
});

test('a server that is down may be tried again', async () => {
  await sim.close();
  await expect(mailer().send(mail)).rejects.toMatchObject({ kind: 'retry' });
});
