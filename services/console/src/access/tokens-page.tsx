import { API_PREFIX } from '@rookery/schemas/api';
import { KeyRound, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { type ItemOf, write } from '../api/calls';
import { useRead } from '../api/queries';
import { labelOf } from '../text/format';
import { DialogButton } from '../ui/button';
import { FormDialog } from '../ui/dialog';
import { Empty, Loaded } from '../ui/loaded';
import { Page } from '../ui/page';
import { Row } from '../ui/row';
import { Time } from '../ui/time';
import { NewToken } from './new-token';

export function TokensPage(): ReactNode {
  const tokens = useRead('listTokens', {});
  return (
    <Page
      title="API tokens"
      lead={
        <p>
          For the command line and scripts that call the{' '}
          <a href={`${API_PREFIX}/openapi.json`}>REST API</a>. A token acts as its owner.
        </p>
      }
      actions={
        <DialogButton look="primary" icon={Plus} dialog={(close) => <NewToken onClose={close} />}>
          New token
        </DialogButton>
      }
    >
      <Loaded query={tokens}>
        {({ items }) => (
          <div className="card">
            {items.length === 0 ? (
              <Empty icon={KeyRound} title="No tokens">
                Give each script its own, with the lowest role that it needs.
              </Empty>
            ) : (
              <ul aria-label="Tokens">
                {items.map((token) => (
                  <TokenRow key={token.id} token={token} />
                ))}
              </ul>
            )}
          </div>
        )}
      </Loaded>
    </Page>
  );
}

function TokenRow({ token }: { token: ItemOf<'listTokens'> }): ReactNode {
  const { id, name, owner, role, expiresAt, lastUsedAt } = token;
  return (
    <Row
      lead={<KeyRound />}
      title={name}
      note={
        <>
          {owner} ·{' '}
          {lastUsedAt ? (
            <>
              used <Time at={lastUsedAt} />
            </>
          ) : (
            'never used'
          )}{' '}
          · {Date.parse(expiresAt) > Date.now() ? 'expires' : 'expired'} <Time at={expiresAt} />
        </>
      }
    >
      <span className="badge plain">{labelOf(role)}</span>
      <DialogButton
        aria-label={`Revoke ${name}`}
        dialog={(close) => (
          <FormDialog
            title="Revoke this token?"
            submit="Revoke"
            look="danger"
            perform={() => write('revokeToken', { params: { id } })}
            onClose={close}
          >
            <p>
              Whatever uses <bdi className="strong">{name}</bdi> stops working at once.
            </p>
          </FormDialog>
        )}
      >
        Revoke
      </DialogButton>
    </Row>
  );
}
