/** Behaviour that differs between tenants, or that Microsoft does not document. Change at will. */
export interface GraphSwitches {
  /** How long a new guest stays invisible to look-ups and cannot be added. */
  replicationMs: number;
  /** Invitations succeed, but the guests stay invisible until this is turned off. */
  guestsNeverAppear: boolean;
  /** Whether the app may read channel messages. */
  channelReadAllowed: boolean;
  /** Small, so that a client that ignores `@odata.nextLink` misses someone. */
  membersPerPage: number;
}

export const defaultSwitches: GraphSwitches = {
  replicationMs: 0,
  guestsNeverAppear: false,
  channelReadAllowed: true,
  membersPerPage: 5,
};
