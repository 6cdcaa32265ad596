import type { Actor } from 'rookery/journey';
import type { Office } from '../office';

export const roomIsFree = ({ shared }: Actor<Office>): boolean => shared.holder === null;

export const roomIsTaken = ({ shared }: Actor<Office>): boolean => shared.holder !== null;
