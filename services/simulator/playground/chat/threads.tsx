import type { ReactNode } from 'react';
import { Avatar } from '../marks';

export interface Post {
  id: string;
  thread?: string;
  author: string;
  fromBot: boolean;
  postedAt: number;
  onlyForYou?: boolean;
  body: ReactNode;
}

interface ThreadsProps {
  label: string;
  posts: Post[];
  empty: { title: string; hint: string };
  onReply?(root: Post): void;
}

export function Threads({ label, posts, empty, onReply }: ThreadsProps): ReactNode {
  const inOrder = posts.toSorted((a, b) => a.postedAt - b.postedAt);
  const threads = Map.groupBy(inOrder, (post) => post.thread ?? post.id);
  return (
    <div className="log" role="log" aria-label={label} tabIndex={0}>
      <div className="threads">
        {posts.length === 0 && (
          <p className="empty">
            <strong>{empty.title}</strong>
            {empty.hint}
          </p>
        )}
        {[...threads].map(([id, thread]) => {
          const [root] = thread;
          return (
            <div className="thread" key={id}>
              {thread.map((post) => (
                <Message key={post.id} post={post} />
              ))}
              {onReply && root && !root.onlyForYou && (
                <button className="reply" onClick={() => onReply(root)}>
                  Reply
                </button>
              )}
            </div>
          );
        })}
      </div>
    </div>
  );
}

function Message({ post }: { post: Post }): ReactNode {
  const time = new Date(post.postedAt);
  return (
    <article className={post.onlyForYou ? 'message private' : 'message'} aria-label={post.author}>
      <Avatar name={post.author} />
      <div>
        <p className="byline">
          <strong>{post.author}</strong>
          {post.fromBot && <span className="badge">App</span>}
          <time dateTime={time.toISOString()}>
            {time.toLocaleTimeString(undefined, { timeStyle: 'short' })}
          </time>
          {post.onlyForYou && <small>Only visible to you</small>}
        </p>
        {post.body}
      </div>
    </article>
  );
}
