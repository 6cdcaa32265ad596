// A worker with the SDK's defaults, and no encryption.
import { webApi } from '@slack/bolt';
import { NativeConnection, Worker } from '@temporalio/worker';
import { join } from 'node:path';

const { TEMPORAL_ADDRESS, SLACK_BOT_TOKEN, SLACK_API_URL, SLACK_ADMIN_CHANNEL_ID } = process.env;
const slack = new webApi.WebClient(SLACK_BOT_TOKEN, { slackApiUrl: SLACK_API_URL });

const worker = await Worker.create({
  connection: await NativeConnection.connect({ address: TEMPORAL_ADDRESS }),
  taskQueue: 'floor',
  workflowsPath: join(import.meta.dirname, 'workflows.ts'),
  activities: {
    async post(text: string) {
      await slack.chat.postMessage({ channel: SLACK_ADMIN_CHANNEL_ID ?? '', text });
    },
    nothing: async () => undefined,
  },
});
console.log('ready');
await worker.run();
