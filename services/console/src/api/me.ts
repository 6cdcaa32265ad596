import { type RouteName, ROLES, routes } from '@rookery/schemas/api';
import { createContext, use } from 'react';
import type { Answer } from './calls';

export type Me = Answer<'getMe'>;

export const MeContext = createContext<Me | null>(null);

export function useMe(): Me {
  const me = use(MeContext);
  if (!me) throw new Error('Nobody is signed in.');
  return me;
}

export function mayCall({ role }: Me, name: RouteName): boolean {
  return ROLES.indexOf(role) >= ROLES.indexOf(routes[name].role);
}

/** Whether to offer an action. The server decides all the same. */
export function useMay(name: RouteName): boolean {
  return mayCall(useMe(), name);
}
