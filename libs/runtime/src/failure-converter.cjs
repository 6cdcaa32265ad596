// CommonJS, because the Temporal SDK loads this file by path with require().
// eslint-disable-next-line @typescript-eslint/no-require-imports
const { DefaultFailureConverter } = require('@temporalio/common');

// Moves failure messages and stacks into a payload, where the codec encrypts them.
exports.failureConverter = new DefaultFailureConverter({ encodeCommonAttributes: true });
