import type { Person } from '../playground';

export { itIsStillOpen } from '../requester/conditions';

export const aRequestIsOpen = ({ shared }: Person): boolean =>
  shared.requests.some(({ outcome }) => !outcome);

export const itWasCancelled = ({ own }: Person): boolean => own.request.outcome === 'Cancelled';

export const someoneElseHasDecided = ({ own }: Person): boolean =>
  own.request.outcome === 'Approved' || own.request.outcome === 'Rejected';
