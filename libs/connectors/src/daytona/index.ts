import type { Daytona, Sandbox } from '@daytona/sdk';
import type { DaytonaSettings } from '@rookery/schemas';
import { ConnectorError, isConnectorError, undefinedIfMissing } from '../errors';
import { type Machine, machineLost, type Machines, type MachineSpec } from '../sandbox';
import { createClient, failureOf } from './client';

const START_SECONDS = 300;
const CALL_SECONDS = 120;
const LABELS = { 'managed-by': 'rookery' };
const OWNER_LABEL = 'rookery-task';
/** In minutes. These clear up even if no worker ever runs again. */
const LIFETIME = { autoStopInterval: 15, autoDeleteInterval: 24 * 60 };

const GONE = ['destroying', 'destroyed'];
const BROKEN = ['error', 'build_failed'];
const ASLEEP = ['stopped', 'archived', 'paused'];
const FALLING_ASLEEP = ['stopping', 'archiving', 'pausing'];

export class DaytonaMachines implements Machines {
  #client: Promise<Daytona> | undefined;

  constructor(private readonly settings: DaytonaSettings) {}

  async start(spec: MachineSpec): Promise<Machine> {
    const sandbox = await this.#create(spec);
    await this.#call(() => wake(sandbox));
    const use = <T>(call: () => Promise<T>): Promise<T> =>
      this.#call(call).catch((error: ConnectorError) => this.#explain(error, spec.name));
    return {
      home: (await use(() => sandbox.getUserHomeDir())) ?? '/tmp',
      upload: (bytes, path) => use(() => sandbox.fs.uploadFile(bytes, path, CALL_SECONDS)),
      execute: (command) =>
        use(() => sandbox.process.executeCommand(command, undefined, undefined, CALL_SECONDS)).then(
          ({ result }) => result,
        ),
    };
  }

  async remove(name: string): Promise<void> {
    const sandbox = await this.#find(name);
    if (!sandbox || GONE.includes(sandbox.state ?? '')) return;
    await this.#call(() => sandbox.delete())
      .catch(ifConflict)
      .catch(undefinedIfMissing);
  }

  list(): Promise<Pick<MachineSpec, 'name' | 'owner'>[]> {
    return this.#call(async (daytona) => {
      const found = [];
      for await (const { name, labels, state = '' } of daytona.list({ labels: LABELS }))
        if (!GONE.includes(state)) found.push({ name, owner: labels[OWNER_LABEL] ?? '' });
      return found;
    });
  }

  /** Daytona's own pools: it hands a warm sandbox to a matching `create`, or else starts a cold one. */
  keepWarm(snapshot: string, count: number): Promise<void> {
    const target = this.settings.DAYTONA_TARGET;
    return this.#call(async ({ warmPool }) => {
      const existing = (await warmPool.list()).find(
        (pool) => pool.snapshot === snapshot && pool.target === (target ?? pool.target),
      );
      if (count === (existing?.pool ?? 0)) return;
      if (existing) await warmPool.update(existing.id, { pool: count });
      else await warmPool.create({ snapshot, pool: count, target });
    }).catch((error: ConnectorError) => {
      // Another worker has just made it.
      if (error.details.status !== 409) throw error;
    });
  }

  /** Changes nothing. `warm` is how many to keep warm of each snapshot in use. */
  async verify(warm: Map<string, number | undefined>): Promise<string> {
    const findings = [`It accepts the API key. Sandboxes in use: ${(await this.list()).length}.`];
    for (const [name, count] of warm) {
      const found = await this.#call(({ snapshot }) => snapshot.get(name)).catch(
        undefinedIfMissing,
      );
      if (found?.state !== 'active')
        throw new ConnectorError('operator', `Daytona has no active snapshot "${name}".`);
      if (!count) continue;
      const pools = await this.#call(({ warmPool }) => warmPool.list()).catch(() => undefined);
      const { currentSize = 0, errorReason } = pools?.find((pool) => pool.snapshot === name) ?? {};
      const why = pools ? errorReason : 'warm pools could not be read';
      findings.push(`Warm for ${name}: ${currentSize} of ${count}${why ? ` (${why})` : ''}.`);
    }
    return findings.join(' ');
  }

  async #create({ name, owner, snapshot, allowHosts }: MachineSpec): Promise<Sandbox> {
    const network =
      allowHosts.length > 0 ? { domainAllowList: allowHosts.join(',') } : { networkBlockAll: true };
    // No variables are set here: a sandbox that has any is never taken from a warm pool.
    const labels = { ...LABELS, [OWNER_LABEL]: owner };
    const wanted = { name, snapshot, labels, ...network, ...LIFETIME };
    return (
      (await this.#find(name)) ??
      this.#call((daytona) => daytona.create(wanted, { timeout: START_SECONDS }))
        .catch(ifConflict)
        .catch((error: unknown) => {
          if (!isConnectorError(error, 'permanent')) throw error;
          const hint = "Check the repository's machine.snapshot and allowHosts.";
          throw new ConnectorError('operator', `${error.message} ${hint}`);
        })
    );
  }

  /** A call to a sandbox that is stopped or gone fails in many ways, so its state is what counts. */
  async #explain(error: ConnectorError, name: string): Promise<never> {
    if (error.kind === 'retry') throw error;
    const sandbox = await this.#find(name);
    if (!sandbox) throw machineLost('Daytona no longer has it.');
    if (sandbox.state === 'started' && error.kind === 'operator') throw error;
    await this.#call(() => wake(sandbox));
    throw new ConnectorError('uncertain', error.message);
  }

  #find(name: string): Promise<Sandbox | undefined> {
    return this.#call((daytona) => daytona.get(name)).catch(undefinedIfMissing);
  }

  async #call<T>(call: (daytona: Daytona) => Promise<T>): Promise<T> {
    const daytona = await (this.#client ??= createClient(this.settings));
    try {
      return await call(daytona);
    } catch (error) {
      throw failureOf(error);
    }
  }
}

async function wake(sandbox: Sandbox): Promise<void> {
  const { state = '', errorReason } = sandbox;
  if (GONE.includes(state) || BROKEN.includes(state))
    throw machineLost(`Daytona says "${errorReason ?? state}".`);
  if (FALLING_ASLEEP.includes(state)) throw new ConnectorError('retry', `The sandbox is ${state}.`);
  if (!ASLEEP.includes(state)) return sandbox.waitUntilStarted(START_SECONDS);
  await sandbox.start(START_SECONDS).catch((error: unknown) => {
    const failure = failureOf(error);
    // Most likely another call has started it since its state was read.
    throw failure.kind === 'permanent' ? new ConnectorError('retry', failure.message) : failure;
  });
}

/** Another call is changing the sandbox. The next attempt finds it changed. */
function ifConflict(error: ConnectorError): never {
  throw error.details.status === 409 ? new ConnectorError('retry', error.message) : error;
}
