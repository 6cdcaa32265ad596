import type { StrategyName } from '@rookery/schemas';
import type { Model, Transition } from './model/model';

export interface NamedModel extends Model {
  name: string;
}

export interface Failure {
  /** What was being done, such as: Ann's action "Confirm". */
  during: string;
  message: string;
  /** The file and line, in the user's code. */
  place?: string;
}

export interface Step {
  number: number;
  lap: number;
  actor: string;
  transition: Transition;
  /** False if its action failed. */
  arrived: boolean;
  durationMs: number;
  failure?: Failure;
}

/** `done`: at the end states, the named states or the strategy's goal. */
export type Stop = 'done' | 'failure' | 'stuck' | 'step-cap' | 'time-cap' | 'interrupted';

export interface Walk {
  steps: Step[];
  stop: Stop;
  /** Those of the steps too. The journey has passed if there are none. */
  failures: Failure[];
  /** Transitions whose condition was asked, and how it answered at best. */
  conditionHeld: Map<Transition, boolean>;
}

/** All that the reports are made from. */
export interface JourneyRecord extends Walk {
  name: string;
  strategy: StrategyName;
  seed: number;
  models: NamedModel[];
  durationMs: number;
  /** The shell command that takes the same steps. */
  repeat: string;
  /** The names of screenshots and traces, which lie beside the reports. */
  attachments: string[];
}
