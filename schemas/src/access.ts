/** Whom a session, a sign-in link or an API token stands for. Addresses are in lower case. */
export interface Holder {
  email: string;
  name: string;
  directoryId?: string;
  aliases?: string[];
  /** The directory said, when they signed in, that they belong to the tenant and are no guest. */
  member?: boolean;
}
