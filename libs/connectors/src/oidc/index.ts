export * from './providers';
export type { OidcProof } from './relying-party';
