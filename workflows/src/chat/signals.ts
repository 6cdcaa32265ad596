import type { Click } from '@rookery/schemas';
import { defineSignal } from '@temporalio/workflow';

/** A person's choice. It carries who made it; whether it counts is judged on arrival. */
export const clickSignal = defineSignal<[Click], 'click'>('click');

/** Does nothing. That it can be delivered shows that the run is still open. */
export const probeSignal = defineSignal('probe');
