export const senders = `
  -- The connection on which a send was noted, until the attempt says what came of it.
  ALTER TABLE effects ADD COLUMN sender_pid integer;
`;
