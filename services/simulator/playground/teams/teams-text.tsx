import { createElement, Fragment, type ReactNode } from 'react';
import type { MessageActivity } from '../../src/teams/activity';
import { SafeLink } from '../chat/safe-link';

const KEPT_TAGS = ['b', 'strong', 'i', 'em', 'code', 'pre', 'p', 'ul', 'ol', 'li', 'blockquote'];

/** HTML is rebuilt from a short list of tags; none of it reaches the page as markup. */
export function TeamsText({ activity }: { activity: MessageActivity }): ReactNode {
  const { text, textFormat } = activity;
  if (!text) return null;
  if (textFormat !== 'xml') return <div className="text">{text}</div>;
  return (
    <div className="text">
      {childrenOf(new DOMParser().parseFromString(text, 'text/html').body)}
    </div>
  );
}

function childrenOf(parent: Node): ReactNode {
  return [...parent.childNodes].map((node, index) => (
    <Fragment key={index}>{node instanceof Element ? rebuild(node) : node.textContent}</Fragment>
  ));
}

function rebuild(element: Element): ReactNode {
  const tag = element.localName;
  const children = childrenOf(element);
  if (tag === 'br') return <br />;
  if (tag === 'at') return <span className="mention">@{children}</span>;
  if (tag === 'a') return <SafeLink href={element.getAttribute('href') ?? ''}>{children}</SafeLink>;
  return KEPT_TAGS.includes(tag) ? createElement(tag, null, children) : children;
}
