/** Ends the launcher with `status`. Without a message, a child has already said why. */
export class Failure extends Error {
  /**
   * @param {number} status
   * @param {string} [message]
   */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/**
 * Standard output belongs to the command, which may be printing JSON.
 * @param {string} message
 */
export function say(message) {
  process.stderr.write(`${message}\n`);
}
