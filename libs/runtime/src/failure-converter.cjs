// CommonJS, because the Temporal SDK loads this file by path with require().
// eslint-disable-next-line @typescript-eslint/no-require-imports
const common = require('@temporalio/common');

// Moves failure messages and stacks into a payload, where the codec encrypts them.
exports.failureConverter = new common.DefaultFailureConverter({ encodeCommonAttributes: true });
