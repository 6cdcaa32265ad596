import type { RequestView } from '@rookery/schemas/api';
import { type ReactNode, useState } from 'react';
import { explain } from '../api/calls';
import { countOf, labelOf } from '../text/format';
import { type Closable, Dialog, Done, FormDialog } from '../ui/dialog';
import { Row } from '../ui/row';
import { StatusIcon } from '../ui/status';
import { decide, ReasonField } from './decisions';
import { titleOf } from './words';

const AT_ONCE = 3;

export interface Batch {
  verb: 'approve' | 'reject';
  requests: RequestView[];
}

type Results = Record<number, { taken: boolean; message: string }>;

/** Each request is decided by itself, as the policy may refuse some. */
export function BulkDecision({ verb, requests, onClose }: Batch & Closable): ReactNode {
  const [results, setResults] = useState<Results>({});
  const all = Object.values(results);

  async function decideAll(form: FormData): Promise<undefined> {
    const queue = requests.values();
    async function work(): Promise<void> {
      for (const request of queue) {
        const result = await decide(request, verb, form).then(
          ({ message }) => ({ taken: true, message }),
          (error: unknown) => ({ taken: false, message: explain(error) }),
        );
        setResults((earlier) => ({ ...earlier, [request.number]: result }));
      }
    }
    await Promise.all(Array.from({ length: AT_ONCE }, work));
  }

  const list = (
    <ul className="card scrolling" tabIndex={0} aria-label="Chosen requests">
      {requests.map((request) => {
        const result = results[request.number];
        const tone = result ? (result.taken ? 'good' : 'bad') : 'waiting';
        return (
          <Row
            key={request.number}
            lead={<StatusIcon tone={tone} label={result && (result.taken ? 'Done' : 'Not done')} />}
            title={`#${request.number} ${titleOf(request)}`}
            note={result?.message ?? request.subject.email}
          />
        );
      })}
    </ul>
  );

  if (all.length === requests.length) {
    const taken = all.filter((result) => result.taken).length;
    const done = verb === 'approve' ? 'Approved' : 'Rejected';
    return (
      <Dialog title={`${done} ${taken} of ${requests.length}`} onClose={onClose}>
        <div className="stack">
          {list}
          <Done onClose={onClose} />
        </div>
      </Dialog>
    );
  }
  return (
    <FormDialog
      title={`${labelOf(verb)} ${countOf(requests.length, 'request')}?`}
      submit={labelOf(verb)}
      look={verb === 'reject' ? 'danger' : 'primary'}
      perform={decideAll}
      onClose={onClose}
      staysOpen
    >
      {list}
      {verb === 'reject' && <ReasonField />}
    </FormDialog>
  );
}
