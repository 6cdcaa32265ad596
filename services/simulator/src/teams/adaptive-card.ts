import { isRecord } from '../core/http';

export const ADAPTIVE_CARD = 'application/vnd.microsoft.card.adaptive';

export type CardNode = Record<string, unknown>;

export interface CardAction {
  title: string;
  action: CardNode;
  /** Those of its own card and of the cards around it, which is what a client submits. */
  inputIds: string[];
}

const CONTAINING_KEYS = ['body', 'items', 'columns', 'rows', 'cells', 'actions'];

const nodesIn = (value: unknown) => (Array.isArray(value) ? value.filter(isRecord) : []);

/** In reading order, without entering the card that an `Action.ShowCard` reveals. */
function descendants(node: CardNode): CardNode[] {
  return CONTAINING_KEYS.flatMap((key) => nodesIn(node[key]))
    .filter((child) => child.isVisible !== false)
    .flatMap((child) => [child, ...descendants(child)]);
}

/** An `Action.ShowCard` is followed by the actions that it reveals. */
export function actionsOf(card: CardNode, outerInputIds: string[] = []): CardAction[] {
  const nodes = descendants(card);
  const ofType = (prefix: string) => nodes.filter(({ type }) => String(type).startsWith(prefix));
  const inputIds = [...outerInputIds, ...ofType('Input.').map(({ id }) => String(id))];
  return ofType('Action.').flatMap((action) => [
    { title: String(action.title), action, inputIds },
    ...(isRecord(action.card) ? actionsOf(action.card, inputIds) : []),
  ]);
}

export function cardText(card: CardNode): string {
  return descendants(card).flatMap(linesOf).join('\n');
}

function linesOf(node: CardNode): string[] {
  switch (node.type) {
    case 'TextBlock':
      return [String(node.text)];
    case 'RichTextBlock': {
      const runs: unknown[] = Array.isArray(node.inlines) ? node.inlines : [];
      return [runs.map((run) => (isRecord(run) ? run.text : run)).join('')];
    }
    case 'FactSet':
      return nodesIn(node.facts).map(({ title, value }) => `${title} ${value}`);
    default:
      return [];
  }
}
