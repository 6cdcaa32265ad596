import { digest } from '@rookery/runtime';
import { isMailAddress, type MailSettings } from '@rookery/schemas';
import { Readable } from 'node:stream';
import { promisify } from 'node:util';
import MailComposer from 'nodemailer/lib/mail-composer';
import SMTPConnection from 'nodemailer/lib/smtp-connection';
import { CALL_TIMEOUT_MS, ConnectorError } from '../errors';
import { translate } from './failures';
import { readSmtpUrl, type SmtpServer } from './server';

export interface Mail {
  /** One address, with no name. */
  to: string;
  subject: string;
  text: string;
  html: string;
  /** Names this mail. A repeat has the same Message-ID, by which many mailboxes drop it. */
  key: string;
}

/** Sends mail over SMTP. Each method makes one attempt; retries are Temporal's. */
export class Mailer {
  readonly #server: SmtpServer;

  constructor(
    private readonly settings: MailSettings,
    private readonly timeoutMs = CALL_TIMEOUT_MS,
  ) {
    this.#server = readSmtpUrl(settings.SMTP_URL);
  }

  async send(mail: Mail): Promise<void> {
    if (!isMailAddress(mail.to)) {
      throw new ConnectorError('permanent', 'The recipient is not one mail address.');
    }
    const envelope = { from: this.settings.MAIL_FROM.address, to: [mail.to] };
    const bytes = await this.#compose(mail);
    // The stream is read only once the server has agreed to DATA. Until then nothing can be sent.
    const body = Readable.from([bytes], { objectMode: false });
    await this.#session((smtp) => promisify(smtp.send.bind(smtp))(envelope, body)).catch(
      (error: unknown) => {
        throw translate(error, body.readableDidRead);
      },
    );
  }

  /** Connects and signs in, and sends nothing. */
  async verify(): Promise<void> {
    await this.#session().catch((error: unknown) => {
      throw translate(error, false);
    });
  }

  #compose({ to, subject, text, html, key }: Mail): Promise<Buffer> {
    const from = this.settings.MAIL_FROM;
    const composer = new MailComposer({
      from,
      to: { name: '', address: to },
      subject: subject.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ').trim(),
      text,
      html,
      messageId: `<${digest('mail', key)}@${from.address.split('@')[1]}>`,
      // Keeps out-of-office replies away.
      headers: { 'Auto-Submitted': 'auto-generated' },
      disableFileAccess: true,
      disableUrlAccess: true,
    });
    return composer.compile().build();
  }

  /** A bare connection, because a nodemailer transport does not say how far a failed send got. */
  async #session(use?: (smtp: SMTPConnection) => Promise<unknown>): Promise<void> {
    const { options, login } = this.#server;
    const smtp = new SMTPConnection(options);
    const broken = Promise.withResolvers<never>();
    smtp.on('error', broken.reject);
    const timeout = Object.assign(new Error('Timed out'), { code: 'ETIMEDOUT' });
    const deadline = setTimeout(broken.reject, this.timeoutMs, timeout);
    const converse = async (): Promise<void> => {
      await promisify(smtp.connect.bind(smtp))();
      if (login) await promisify(smtp.login.bind(smtp))({ ...login });
      await use?.(smtp);
    };
    try {
      await Promise.race([converse(), broken.promise]);
      smtp.quit();
    } finally {
      clearTimeout(deadline);
      smtp.close();
    }
  }
}
