import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import type { SetUp } from 'rookery/journey';
import { createApp } from '../app';

const startTheApp: SetUp = async () => {
  const server = createApp().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  return { baseUrl: `http://127.0.0.1:${port}`, tearDown: () => server.close() };
};

export default startTheApp;
