import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { text as readText } from 'node:stream/consumers';
import { SMTPServer, type SMTPServerSession } from 'smtp-server';
import type { Dialect } from '../core/gateway';
import type { World } from '../core/world';
import { credentials } from '../environment';
import { parseMail, type ParsedMail } from './mime';

export interface ReceivedMail extends ParsedMail {
  /** `from` and `to` are the envelope's, which decide who gets it. */
  from: string;
  to: string[];
  subject: string;
  messageId: string;
  receivedAt: number;
}

export interface MailSimulator {
  /** Oldest first. A repeat is listed again. */
  readonly received: readonly ReceivedMail[];
}

export interface MailServer extends MailSimulator {
  port: number;
  close(): Promise<void>;
}

/** A fault's `status` is the SMTP reply code, and its `code` the enhanced one, such as 5.7.1. */
const dialect: Dialect = {
  codeFor: (status) => (status < 500 ? '4.3.0' : '5.0.0'),
  statusOfCodes: 550,
  format: ({ code, message }) => `${code} ${message}`,
};

const refusal = (responseCode: number, message: string): Error =>
  Object.assign(new Error(message), { responseCode });

/** An SMTP server on a loopback port of its own. It delivers to nobody. */
export async function startMailServer({ state, gateway }: World): Promise<MailServer> {
  const { received } = state.section('mail', () => ({ received: [] as ReceivedMail[] }));

  async function answer(
    operation: 'mail.recipient' | 'mail.send',
    body: Record<string, unknown>,
    session: SMTPServerSession,
    reply: (error?: Error) => void,
    effect?: () => void,
  ): Promise<void> {
    const request = { method: 'SMTP', path: '', params: {}, query: {}, headers: {}, body };
    const handle = () => {
      effect?.();
      return { status: 250 };
    };
    const outcome = await gateway.exchange(
      { operation, handle },
      dialect,
      request,
      session.remotePort,
    );
    if (outcome?.status === 250) return reply();
    if (outcome) return reply(refusal(outcome.status, String(outcome.body)));
    const connections: Set<{ id: string; close(): void }> = server.connections;
    for (const connection of connections) if (connection.id === session.id) connection.close();
  }

  const server = new SMTPServer({
    disabledCommands: ['STARTTLS'],
    allowInsecureAuth: true,
    disableReverseLookup: true,
    closeTimeout: 1,
    onAuth({ username, password }, _session, reply) {
      const known = username === credentials.mail.user && password === credentials.mail.password;
      if (known) reply(null, { user: username });
      else reply(refusal(535, '5.7.8 The user or the password is wrong.'));
    },
    onRcptTo({ address }, session, reply) {
      answer('mail.recipient', { to: [address] }, session, reply).catch(reply);
    },
    onData(stream, session, reply) {
      const { mailFrom, rcptTo } = session.envelope;
      const take = (raw: string): Promise<void> => {
        const parsed = parseMail(raw);
        const mail = {
          ...parsed,
          from: mailFrom ? mailFrom.address : '',
          to: rcptTo.map(({ address }) => address),
          subject: parsed.headers.subject ?? '',
          messageId: parsed.headers['message-id'] ?? '',
          receivedAt: Date.now(),
        };
        return answer('mail.send', mail, session, reply, () => received.push(mail));
      };
      readText(stream).then(take).catch(reply);
    },
  });
  // A client that hangs up is no fault of the server's.
  server.on('error', () => undefined);
  const listener = server.listen(0, '127.0.0.1');
  await once(listener, 'listening');
  return {
    received,
    port: (listener.address() as AddressInfo).port,
    close: () => new Promise((resolve) => server.close(resolve)),
  };
}
