export const resealing = `
  -- A transcript's words never change, but the key that they are under may.
  DROP TRIGGER append_only ON transcript_entries;
  CREATE TRIGGER append_only BEFORE UPDATE ON transcript_entries FOR EACH STATEMENT
    WHEN (current_setting('rookery.resealing', true) IS DISTINCT FROM 'on')
    EXECUTE FUNCTION refuse_transcript_change();
`;
