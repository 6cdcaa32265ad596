import type { Person } from '../playground';

export const itIsStillOpen = ({ own }: Person): boolean => !own.request.outcome;

export const itWasApproved = ({ own }: Person): boolean => own.request.outcome === 'Approved';

export const itWasRejected = ({ own }: Person): boolean => own.request.outcome === 'Rejected';
