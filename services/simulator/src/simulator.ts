import Fastify from 'fastify';
import { simulateAnthropic, type AnthropicSimulator } from './anthropic';
import { CallLog, type Call } from './core/calls';
import { Clock } from './core/clock';
import { Faults } from './core/faults';
import { Gateway } from './core/gateway';
import { SigningKey } from './core/signing-key';
import { State } from './core/state';
import { Webhooks } from './core/webhooks';
import type { World } from './core/world';
import { simulateDaytona, type DaytonaSimulator } from './daytona';
import { Directory } from './directory/directory';
import { simulateDiscord, type DiscordSimulator } from './discord';
import { simulateEntra, type EntraSimulator } from './entra';
import { Tokens } from './entra/tokens';
import { environmentAt, type Environment } from './environment';
import { simulateGitHub, type GitHubSimulator } from './github';
import { simulateGraph, type GraphSimulator } from './graph';
import { startMailServer, type MailSimulator } from './mail';
import { simulatePlane, type PlaneSimulator } from './plane';
import { Controls } from './playground/controls';
import { servePlayground } from './playground/routes';
import { simulateSlack, type SlackSimulator } from './slack';
import { simulateTeams, type TeamsSimulator } from './teams';
import { Conversations } from './teams/conversations';
import { simulateTelegram, type TelegramSimulator } from './telegram';

export interface SimulatorOptions {
  /** Any free port by default. */
  port?: number;
  /** Keeps people, messages, tokens and keys across restarts. */
  stateFile?: string;
  /** The built playground, to serve at `/`. */
  playgroundDir?: string;
}

export interface Connection {
  /** Where webhooks go. */
  apiUrl: string;
  /** Shown in the playground's header, by label. */
  links?: Record<string, string>;
}

export interface Simulator {
  readonly url: string;
  /** The settings that point each of Rookery's connectors here. */
  readonly environment: Environment;
  readonly slack: SlackSimulator;
  readonly teams: TeamsSimulator;
  readonly discord: DiscordSimulator;
  readonly telegram: TelegramSimulator;
  readonly entra: EntraSimulator;
  readonly graph: GraphSimulator;
  readonly github: GitHubSimulator;
  readonly plane: PlaneSimulator;
  readonly daytona: DaytonaSimulator;
  readonly anthropic: AnthropicSimulator;
  readonly mail: MailSimulator;
  readonly directory: Pick<
    Directory,
    'addPerson' | 'addBot' | 'deactivate' | 'addTeam' | 'addChannel' | 'setMembers'
  >;
  readonly clock: Pick<Clock, 'now' | 'advance'>;
  readonly faults: Pick<Faults, 'add' | 'clear'>;
  /** The latest calls, received and sent, oldest first. */
  readonly calls: readonly Call[];
  /** Is told of each call as it begins. The call gets its status and response later. */
  watch(watcher: (call: Call) => void): void;
  connect(connection: Connection): void;
  close(): Promise<void>;
}

export async function startSimulator(options: SimulatorOptions = {}): Promise<Simulator> {
  const server = Fastify({ forceCloseConnections: true, routerOptions: { maxParamLength: 1000 } });
  // Bodies stay text, so that a malformed one is refused in the vendor's own words.
  server.removeAllContentTypeParsers();
  server.addContentTypeParser('*', { parseAs: 'string' }, (_, body, done) => done(null, body));

  const state = new State(options.stateFile);
  const log = new CallLog();
  const faults = new Faults();
  let url = '';
  const world: World = {
    get url() {
      return url;
    },
    state,
    clock: new Clock(state),
    gateway: new Gateway(server, state, log, faults),
    webhooks: new Webhooks(log, faults),
    directory: new Directory(state),
    signingKey: SigningKey.keptIn(state),
  };
  const tokens = new Tokens(world);
  const conversations = new Conversations(world);
  const mail = await startMailServer(world);
  const services = {
    mail,
    slack: simulateSlack(world, server),
    teams: simulateTeams(world, tokens, conversations),
    discord: simulateDiscord(world, server),
    telegram: simulateTelegram(world),
    entra: simulateEntra(world, tokens),
    graph: simulateGraph(world, tokens, conversations),
    github: simulateGitHub(world, server, options.stateFile),
    plane: simulatePlane(world),
    daytona: simulateDaytona(world, server),
    anthropic: simulateAnthropic(world),
  };
  const controls = new Controls({ ...services, faults }, world.directory);
  if (options.playgroundDir) servePlayground(server, controls, options.playgroundDir);

  state.save();
  url = await server
    .listen({ host: '127.0.0.1', port: options.port ?? 0 })
    .catch(async (error: unknown) => {
      await mail.close();
      throw error;
    });
  return {
    url,
    environment: environmentAt(url, world.signingKey.privatePem, mail.port),
    ...services,
    directory: world.directory,
    clock: world.clock,
    faults,
    calls: log.calls,
    watch: (watcher) => void log.watchers.push(watcher),
    connect({ apiUrl, links = {} }) {
      world.webhooks.connect(apiUrl);
      controls.links = links;
    },
    async close() {
      faults.dropHeldCalls();
      await Promise.all([server.close(), mail.close()]);
      services.daytona.close();
      state.flush();
    },
  };
}
