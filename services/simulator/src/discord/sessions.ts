import type { FastifyInstance } from 'fastify';
import { randomUUID } from 'node:crypto';
import type { Socket } from 'node:net';
import WebSocket from 'ws';
import { isRecord, parseJsonOrKeep } from '../core/http';
import type { World } from '../core/world';
import { BOT_TOKEN, type Guild, type Message } from './guild';

const PATH = '/discord/gateway';
const OP = { dispatch: 0, beat: 1, identify: 2, resume: 6, invalid: 9, hello: 10, beatHeard: 11 };
const GUILD_MESSAGES = 1 << 9;
const MESSAGE_CONTENT = 1 << 15;

interface Session {
  socket: WebSocket;
  intents: number;
  /** Every dispatch so far, for a resume to replay. */
  sent: string[];
}

/** The gateway. Each session hears every message, as each replica of a bot does. */
export class Sessions {
  private readonly sockets = new WebSocket.Server({ noServer: true });
  private readonly sessions = new Map<unknown, Session>();

  constructor(
    private readonly world: World,
    private readonly guild: Guild,
    server: FastifyInstance,
  ) {
    server.server.on('upgrade', (request, stream, head) => {
      if (!request.url?.startsWith(PATH)) return;
      this.sockets.handleUpgrade(request, stream as Socket, head, (socket) => this.greet(socket));
    });
    server.addHook('preClose', async () => this.cut());
  }

  get url(): string {
    return this.world.url.replace('http', 'ws') + PATH;
  }

  /** How many sessions are connected now. */
  get listening(): number {
    return [...this.sessions.values()].filter(({ socket }) => socket.readyState === WebSocket.OPEN)
      .length;
  }

  /** Drops every connection without notice. With `forget`, none can be resumed. */
  cut({ forget = false } = {}): void {
    for (const socket of this.sockets.clients) socket.terminate();
    if (forget) this.sessions.clear();
  }

  announce(message: Message, guild_id?: string): void {
    for (const session of this.sessions.values()) {
      if (!(session.intents & GUILD_MESSAGES)) continue;
      const seen = this.guild.forBot(message, (session.intents & MESSAGE_CONTENT) !== 0);
      dispatch(session, 'MESSAGE_CREATE', { ...seen, guild_id });
    }
  }

  private greet(socket: WebSocket): void {
    socket.on('error', () => socket.terminate());
    socket.on('message', (data) => {
      const frame = parseJsonOrKeep(String(data));
      if (!isRecord(frame)) return socket.close(4002, 'Decode error');
      if (frame.op === OP.beat) return socket.send(JSON.stringify({ op: OP.beatHeard }));
      const { op, d } = frame;
      if (!isRecord(d) || d.token !== BOT_TOKEN) return socket.close(4004, 'Authentication failed');
      if (op === OP.identify) return this.identify(socket, Number(d.intents));
      if (op === OP.resume) return this.resume(socket, d.session_id, Number(d.seq));
      socket.close(4001, 'Unknown opcode');
    });
    socket.send(JSON.stringify({ op: OP.hello, d: { heartbeat_interval: 41_250 } }));
  }

  private identify(socket: WebSocket, intents: number): void {
    if (intents & MESSAGE_CONTENT && !this.guild.messageContent)
      return socket.close(4014, 'Disallowed intent(s)');
    const [session_id, session] = [randomUUID(), { socket, intents, sent: [] }];
    this.sessions.set(session_id, session);
    dispatch(session, 'READY', { v: 10, session_id, resume_gateway_url: this.url });
  }

  private resume(socket: WebSocket, id: unknown, lastHeard: number): void {
    const session = this.sessions.get(id);
    if (!session) return socket.send(JSON.stringify({ op: OP.invalid, d: false }));
    session.socket = socket;
    for (const frame of session.sent.slice(lastHeard)) socket.send(frame);
    dispatch(session, 'RESUMED', {});
  }
}

function dispatch({ socket, sent }: Session, t: string, d: object): void {
  const frame = JSON.stringify({ op: OP.dispatch, t, s: sent.length + 1, d });
  sent.push(frame);
  if (socket.readyState === WebSocket.OPEN) socket.send(frame);
}
