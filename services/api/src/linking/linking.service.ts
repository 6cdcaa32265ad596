import {
  BadRequestException,
  ForbiddenException,
  Inject,
  Injectable,
  NotFoundException,
} from '@nestjs/common';
import type { SignInProof } from '@rookery/connectors/entra';
import { Directory, GraphApi, LINKED_ACCOUNT_SCOPE } from '@rookery/connectors/graph';
import { isListed } from '@rookery/rules';
import type { Runtime } from '@rookery/runtime';
import type { Store } from '@rookery/store';
import { RUNTIME, STORE } from '../tokens';

export const SIGN_IN_SECONDS = 600;
const PURPOSE = 'sign-in';

/** Lends an admin's Microsoft account to Rookery. Graph adds guests only on a person's behalf. */
@Injectable()
export class LinkingService {
  readonly #graph?: GraphApi;

  constructor(
    @Inject(RUNTIME) private readonly runtime: Runtime,
    @Inject(STORE) private readonly store: Store,
  ) {
    const { graph } = runtime.settings;
    if (graph && runtime.policy.membership) this.#graph = new GraphApi(graph);
  }

  /** The ticket goes in a cookie, which ties the callback to this browser and suits any replica. */
  async begin(): Promise<{ url: URL; ticket: string; secure: boolean }> {
    const { graph, callback } = this.#configured();
    const { url, proof } = await graph.entra.beginSignIn(callback.href, LINKED_ACCOUNT_SCOPE);
    const sealed = this.runtime.keyring.sealJson(
      { ...proof, expiresAt: Date.now() + SIGN_IN_SECONDS * 1000 },
      PURPOSE,
    );
    return { url, ticket: sealed.toString('base64url'), secure: callback.protocol === 'https:' };
  }

  /** Returns the address of the account that is now linked. */
  async finish(query: URLSearchParams, ticket: string | undefined): Promise<string> {
    const { graph, callback } = this.#configured();
    const proof = this.#openTicket(ticket);
    if (!proof || query.get('state') !== proof.state) {
      throw new BadRequestException(
        'This sign-in has expired, or began in another browser. Start again.',
      );
    }
    if (!query.has('code'))
      throw new BadRequestException('The sign-in was cancelled or refused. Nothing is linked.');

    callback.search = query.toString();
    const { accessToken, refreshToken } = await graph.entra.finishSignIn(callback, proof);
    const user = await new Directory(graph).signedInUser(accessToken);
    const { directoryId, email } = user;
    const isAdmin = isListed(user, this.runtime.policy.admins);
    await this.store.audit.append({
      key: `link:${proof.state}`,
      job: 'membership',
      action: isAdmin ? 'link-account' : 'deny-link',
      details: { directoryId, email },
    });
    if (!isAdmin)
      throw new ForbiddenException(
        `${email} is not among the admins in rookery.yaml. Nothing is linked.`,
      );
    await this.store.linkedAccounts.save({ directoryId, email, refreshToken });
    return email;
  }

  #configured(): { graph: GraphApi; callback: URL } {
    const base = this.runtime.settings.ROOKERY_PUBLIC_URL;
    if (this.#graph && base)
      return { graph: this.#graph, callback: new URL(`${base}/auth/microsoft/callback`) };
    throw new NotFoundException('Linking needs the membership job and ROOKERY_PUBLIC_URL.');
  }

  #openTicket(ticket = ''): SignInProof | undefined {
    try {
      const opened = this.runtime.keyring.openJson(Buffer.from(ticket, 'base64url'), PURPOSE);
      const proof = opened as SignInProof & { expiresAt: number };
      return Date.now() < proof.expiresAt ? proof : undefined;
    } catch {
      return undefined;
    }
  }
}
