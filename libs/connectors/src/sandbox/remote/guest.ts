import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import { z } from 'zod';
import { ConnectorError } from '../../errors';
import { GUEST_SCRIPT, MAX_COLLECTED_BYTES } from './guest-script';
import { type Machine, machineLost } from './machines';
import { patiently } from './patience';

/** Linux takes 128 kB in one argument. A larger request is uploaded. */
const MAX_INLINE_BYTES = 48 * 1024;
export const RESTARTED = 'restarted';

const failureSchema = z.object({ failure: z.string(), detail: z.string().default('') });

/** Rookery's end of the program in guest-script.ts. Commands can replace it, so its answers are checked. */
export class Guest {
  #serial = 0;

  private constructor(
    private readonly machine: Machine,
    private readonly folder: string,
  ) {}

  static async install(machine: Machine): Promise<Guest> {
    const folder = `${machine.home}/rookery`;
    await patiently(() => machine.upload(Buffer.from(GUEST_SCRIPT), `${folder}/guest.cjs`));
    return new Guest(machine, folder);
  }

  /** Takes effect once, however often it must be sent. A lane carries one request at a time. */
  async ask<T>(lane: string, request: object, answer: z.ZodType<T>): Promise<T> {
    const { machine, folder } = this;
    const serial = ++this.#serial;
    const packed = await promisify(gzip)(JSON.stringify(request), { level: 1 });
    const isLarge = packed.length > MAX_INLINE_BYTES;
    if (isLarge) await patiently(() => machine.upload(packed, `${folder}/request-${serial}`));

    const script = `'${folder.replaceAll("'", `'\\''`)}/guest.cjs'`;
    const body = isLarge ? `@request-${serial}` : packed.toString('base64');
    const reply = await patiently(async () =>
      unpack(await machine.execute(`node ${script} ${serial} ${lane} ${body}`)),
    );

    const failed = failureSchema.safeParse(reply).data;
    if (failed) throw errorOf(failed.failure, failed.detail.slice(0, 300));
    const parsed = answer.safeParse(reply);
    if (!parsed.success) throw machineLost('its answer made no sense.');
    return parsed.data;
  }
}

/** The brackets part the answer from anything that the machine's shell prints. */
async function unpack(output: string): Promise<unknown> {
  const packed = Buffer.from(output.slice(output.lastIndexOf('<') + 1), 'base64');
  try {
    const json = await promisify(gunzip)(packed, { maxOutputLength: 2 * MAX_COLLECTED_BYTES });
    return JSON.parse(json.toString());
  } catch {
    if (/node: (command )?not found|not found: node/.test(output)) throw errorOf('missing', 'node');
    throw new ConnectorError('uncertain', `The sandbox gave no answer. ${output.slice(-300)}`);
  }
}

export function tooLarge(path: string): ConnectorError {
  const limit = `${MAX_COLLECTED_BYTES / 2 ** 20} MB`;
  return new ConnectorError(
    'permanent',
    `A command wrote over ${limit} of files that git does not ignore, such as ${path}.`,
  );
}

function errorOf(failure: string, detail: string): ConnectorError {
  switch (failure) {
    case 'restarted':
      return new ConnectorError('retry', 'The sandbox was stopped while a command ran.', {
        code: RESTARTED,
      });
    case 'missing':
      return new ConnectorError(
        'operator',
        `The sandbox has no ${detail}. Set machine.snapshot to one with bash, git and Node.`,
      );
    case 'too-large':
      return tooLarge(detail);
    case 'out-of-step':
      return machineLost('it was stopped while its files were copied.');
    default:
      return new ConnectorError('permanent', `The sandbox's files could not be copied: ${detail}`);
  }
}
