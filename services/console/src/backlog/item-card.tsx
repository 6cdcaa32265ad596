import type { BacklogItemView } from '@rookery/schemas/api';
import { Pin } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { Link } from 'wouter';
import { compactText, countOf, labelOf } from '../text/format';
import { OutsideLink } from '../ui/links';
import { Badge } from '../ui/status';
import { ItemActions } from './item-actions';
import { categoryText } from './words';

interface ItemCardProps extends ComponentProps<'li'> {
  item: BacklogItemView;
  handle?: ReactNode;
}

export function ItemCard({ item, handle, ...rest }: ItemCardProps): ReactNode {
  const { number, title, repository, category, priority, effort, retries, tokens, pull } = item;
  const details = [
    `#${number}`,
    repository,
    labelOf(effort),
    tokens > 0 && `${compactText(tokens)} tokens`,
    retries > 0 && countOf(retries + 1, 'attempt'),
  ];
  return (
    <li className="card item-card" {...rest}>
      {handle}
      <div className="grow">
        <Link
          className="item-title two-lines"
          href={`/backlog/${number}`}
          draggable={false}
          dir="auto"
        >
          {title}
        </Link>
        <small>{details.filter(Boolean).join(' · ')}</small>
        <div className="item-foot">
          <span className={`badge ${category === 'security' ? 'bad' : 'plain'}`}>
            {categoryText(category)}
          </span>
          <span className="badge plain" title={`Priority ${priority} of 5`}>
            P{priority}
          </span>
          {item.pinned && <Pin className="muted" role="img" aria-label="Placed by hand" />}
          {item.requested && item.state === 'pending' && <Badge tone="waiting" label="Next" />}
          <OutsideLink url={pull?.url}>Pull request #{pull?.number}</OutsideLink>
          <ItemActions item={item} only="open-pull" />
        </div>
      </div>
    </li>
  );
}
