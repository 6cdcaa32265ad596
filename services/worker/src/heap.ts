import { setFlagsFromString } from 'node:v8';

/**
 * On a machine with memory to spare, V8 lets garbage grow to several times the live heap, in each
 * of a worker's two isolates. These make it collect sooner. None is a cap, so none can end a worker
 * that really needs the memory. An operator's own heap flags win.
 */
export function keepHeapSmall(ownFlags: string): void {
  if (/heap[-_]growing|space[-_]size/.test(ownFlags)) return;
  setFlagsFromString('--heap-growing-percent=40');
  setFlagsFromString('--semi-space-growth-factor=1');
  setFlagsFromString('--min-semi-space-size=8'); // For the workflow thread, which has yet to start.
}
