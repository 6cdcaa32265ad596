/** Injection tokens for what is not a class of this service. */
export const RUNTIME = Symbol('runtime');
export const STORE = Symbol('store');
export const TEMPORAL = Symbol('temporal');
