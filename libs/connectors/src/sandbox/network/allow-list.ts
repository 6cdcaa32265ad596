import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import { BlockList, isIP } from 'node:net';
import { ConnectorError } from '../../errors';

export interface Destination {
  /** As a URL spells it: lower case, and IPv6 in brackets. */
  host: string;
  port: number;
}

export type Resolve = (host: string) => Promise<LookupAddress[]>;

/** Its message is for whoever reads the command's output. */
export class Refusal extends Error {}

interface Rule {
  host: string;
  port?: number;
  subdomains: boolean;
}

const DEFAULT_PORTS = [80, 443];

// The IPv4 ranges also match their IPv4-mapped IPv6 form.
const INTERNAL = new BlockList();
for (const range of [
  ...['0.0.0.0/8', '127.0.0.0/8', '169.254.0.0/16'],
  ...['10.0.0.0/8', '172.16.0.0/12', '192.168.0.0/16', '100.64.0.0/10'],
  ...['192.0.0.0/24', '198.18.0.0/15', '224.0.0.0/3'],
  ...['::/96', '64:ff9b:1::/48', 'fc00::/7', 'fe80::/9', 'ff00::/8'],
]) {
  const [network = '', bits] = range.split('/');
  INTERNAL.addSubnet(network, Number(bits), familyOf(network));
}

export class AllowList {
  private readonly rules: Rule[];

  constructor(
    entries: string[],
    private readonly resolve: Resolve = (host) => lookup(host, { all: true }),
  ) {
    this.rules = entries.map(parseRule);
  }

  /** What is listed on this machine's own loopback, which clients do not ask a proxy for. */
  get loopbackDestinations(): Destination[] {
    return this.rules.flatMap(({ host, port, subdomains }) =>
      port && !subdomains && ['localhost', '127.0.0.1'].includes(host) ? [{ host, port }] : [],
    );
  }

  /** Connect to these and not to the name, whose next answer may differ. Throws a Refusal. */
  async addressesFor({ host, port }: Destination): Promise<LookupAddress[]> {
    const matches = this.rules.filter(
      (rule) =>
        (rule.subdomains ? host.endsWith(`.${rule.host}`) : host === rule.host) &&
        (rule.port ? port === rule.port : DEFAULT_PORTS.includes(port)),
    );
    // Before the look-up, since a DNS query can carry data out too.
    if (matches.length === 0) throw new Refusal(`${host}:${port} is not an allowed host.`);

    const bare = host.replace(/^\[|\]$/g, '');
    const family = isIP(bare);
    const addresses = family ? [{ address: bare, family }] : await this.resolve(host);

    const isListedExactly = matches.some((rule) => rule.port && !rule.subdomains);
    const isInternal = addresses.some(({ address }) => INTERNAL.check(address, familyOf(address)));
    if (isInternal && !isListedExactly) {
      throw new Refusal(
        `${host} has a private address, and ${host}:${port} is not listed as such.`,
      );
    }
    return addresses;
  }
}

/** Reads `host` or `host:port`, and gives every spelling of a host the same form. */
export function parseAuthority(text: string): { host: string; port?: number } | undefined {
  const [, name, digits] = /^(\[[\da-f:.]+\]|[^\s:/\\?#@*[\]]+)(?::(\d+))?$/i.exec(text) ?? [];
  const host = name && URL.parse(`http://${name}`)?.hostname.replace(/\.$/, '');
  if (!host) return undefined;
  if (digits === undefined) return { host };
  const port = Number(digits);
  return port >= 1 && port <= 65_535 ? { host, port } : undefined;
}

function parseRule(entry: string): Rule {
  const subdomains = entry.startsWith('*.');
  const authority = parseAuthority(subdomains ? entry.slice(2) : entry);
  if (authority) return { ...authority, subdomains };
  throw new ConnectorError(
    'operator',
    `The allowed host "${entry}" must have the form host, *.host or host:port.`,
  );
}

function familyOf(address: string): 'ipv4' | 'ipv6' {
  return address.includes(':') ? 'ipv6' : 'ipv4';
}
