import type { Settings } from '@rookery/schemas';
import { Client, Connection } from '@temporalio/client';
import { defineSearchAttributeKey, type SearchAttributePair } from '@temporalio/common';
import type { Keyring } from './keyring';
import { createDataConverter } from './payload-codec';
import { temporalConnection, type TemporalSettings } from './tls';

/** Connects on first use, so that a process can start, and take events, while Temporal is down. */
export function createTemporalClient(
  settings: TemporalSettings & Pick<Settings, 'TEMPORAL_NAMESPACE'>,
  keyring: Keyring,
): Client {
  return new Client({
    connection: Connection.lazy({
      ...temporalConnection(settings),
      // gRPC's own back-off grows to two minutes, long after the server is back.
      channelArgs: { 'grpc.max_reconnect_backoff_ms': 2000 },
    }),
    namespace: settings.TEMPORAL_NAMESPACE,
    dataConverter: createDataConverter(keyring),
  });
}

export function searchAttributes(
  job: string,
  state: string,
  number?: number,
): SearchAttributePair[] {
  const pairs: SearchAttributePair[] = [
    { key: defineSearchAttributeKey('RookeryJob', 'KEYWORD'), value: job },
    { key: defineSearchAttributeKey('RookeryState', 'KEYWORD'), value: state },
  ];
  if (number) pairs.push({ key: defineSearchAttributeKey('RookeryRequest', 'INT'), value: number });
  return pairs;
}
