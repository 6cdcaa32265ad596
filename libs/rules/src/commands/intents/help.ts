import type { Command } from '@rookery/schemas';
import { BOUNDARY, LEAD_IN, SIGN_OFF } from '../clauses/vocabulary';
import { Cursor } from '../tokens/cursor';
import { anyOf, find, phrases } from '../tokens/phrases';
import type { Message } from '../tokens/token';

const NOTHING_ASKED = anyOf(BOUNDARY, LEAD_IN);
const HELP = phrases(`
  [i need|need] [some] (help|/help) [me], usage, [show|list] commands, what can (you do|i say|i ask),
  what do you do, (who|what) are you, how (does this|do you) work`);
const HOW_TO = phrases(
  'how (do i|can i|would i|do we|to) (add|invite|remove|cancel|use|ask|request), help (with|on)',
);
const ACKNOWLEDGEMENT = anyOf(SIGN_OFF, phrases('ok, okay, yes'));

/** A call for help, a question on how to ask, or nothing but a greeting. */
export function readHelp({ tokens }: Message): Command | undefined {
  const cursor = new Cursor(tokens);
  cursor.skip(NOTHING_ASKED);
  if (cursor.done)
    return find(tokens, ACKNOWLEDGEMENT) && !find(tokens, HELP) ? undefined : { intent: 'help' };
  if (cursor.sees(HOW_TO)) return { intent: 'help' };
  if (!cursor.take(HELP)) return undefined;
  cursor.skip(NOTHING_ASKED);
  return cursor.done ? { intent: 'help' } : undefined;
}
