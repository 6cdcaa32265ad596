import { createLogger } from './logger';
import { createRedactor } from './redact';

test('a secret reaches the log by no path', () => {
  const secret = 'pass"word\\1234';
  let output = '';
  const logger = createLogger(
    { service: 'test', level: 'info', redact: createRedactor([secret]) },
    { write: (line) => (output += line) },
  );
  const err = Object.assign(new Error(`bad ${secret}`), {
    request: { authorization: 'opaque-token' },
  });
  logger.error(
    { err, nested: { secret }, token: ['xoxb', '1234567890'].join('-') },
    `in the message: ${secret}`,
  );

  expect(output).not.toMatch(/word|opaque-token|1234567890/);
  expect(JSON.parse(output)).toMatchObject({ level: 'error', err: { message: 'bad [redacted]' } });
});
