import { AdaptiveCard, HostConfig, OpenUrlAction, SubmitActionBase } from 'adaptivecards';
import { useEffect, useEffectEvent, useRef, type ReactNode } from 'react';
import { escapeMarkup } from '../../src/core/markup';
import { hostConfig } from './host-config';

// The library has no Markdown of its own, and sets this result as HTML. Escaping comes first.
AdaptiveCard.onProcessMarkdown = (text, result) => {
  result.outputHtml = escapeMarkup(text)
    .replace(/(?<!\\)\*\*(.+?)\*\*/g, '<b>$1</b>')
    .replace(/\\([\\*_[\]()`#.-])/g, '$1')
    .replace(/&lt;at&gt;(.*?)&lt;\/at&gt;/g, '<span class="mention">@$1</span>')
    .replaceAll('\n', '<br>');
  result.didProcess = true;
};

interface AdaptiveCardViewProps {
  /** As text, so that a card is redrawn, and its inputs lost, only when it really changes. */
  json: string;
  onAction(title: string, inputs: Record<string, string>): void;
}

export function AdaptiveCardView({ json, onAction }: AdaptiveCardViewProps): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const submit = useEffectEvent(onAction);

  useEffect(() => {
    const card = new AdaptiveCard();
    card.hostConfig = new HostConfig(hostConfig);
    card.onExecuteAction = (action) => {
      if (action instanceof SubmitActionBase) {
        const filled = Object.entries(action.getReferencedInputs() ?? {})
          .filter(([, input]) => input.isSet())
          .map(([id, input]) => [id, String(input.value)]);
        submit(action.title ?? '', Object.fromEntries(filled));
      } else if (action instanceof OpenUrlAction && /^https?:/i.test(action.url ?? '')) {
        window.open(action.url, '_blank', 'noreferrer');
      }
    };
    card.parse(JSON.parse(json));
    host.current?.replaceChildren(card.render() ?? 'This card cannot be shown.');
  }, [json]);

  return <div className="adaptive-card" ref={host} />;
}
