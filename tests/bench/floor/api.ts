// The least that a durable webhook can do: check the signature, one INSERT, then a bare workflow.
import { isValidSlackRequest } from '@slack/bolt';
import { Client, Connection } from '@temporalio/client';
import Fastify from 'fastify';
import pg from 'pg';

const { DATABASE_URL, TEMPORAL_ADDRESS, SLACK_SIGNING_SECRET = '', PORT } = process.env;
const pool = new pg.Pool({ connectionString: DATABASE_URL, max: 10 });
await pool.query('CREATE TABLE IF NOT EXISTS floor (key text PRIMARY KEY, body text NOT NULL)');
const temporal = new Client({
  connection: await Connection.connect({ address: TEMPORAL_ADDRESS }),
});

const server = Fastify();
server.removeAllContentTypeParsers();
server.addContentTypeParser('*', { parseAs: 'string' }, (_, body, done) => done(null, body));

server.post<{ Body: string }>('/api/slack/events', async ({ headers, body }, reply) => {
  const signed = isValidSlackRequest({
    signingSecret: SLACK_SIGNING_SECRET,
    body,
    headers: {
      'x-slack-signature': String(headers['x-slack-signature']),
      'x-slack-request-timestamp': Number(headers['x-slack-request-timestamp']),
    },
  });
  if (!signed) return reply.status(401).send();

  const { type, channel, ts, text } = JSON.parse(body).event;
  const key = `${channel}-${ts}`;
  await pool.query('INSERT INTO floor VALUES ($1, $2) ON CONFLICT DO NOTHING', [key, body]);
  reply.send();

  if (type !== 'app_mention') return;
  const run = { workflowId: `floor-${key}`, taskQueue: 'floor', args: [text] };
  temporal.workflow.start('postCard', run).catch(console.error);
});

await server.listen({ host: '127.0.0.1', port: Number(PORT) });
console.log('ready');
