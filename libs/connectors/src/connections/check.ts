export interface Check {
  name: string;
  /** Says what it found, or throws how to mend it. Absent for a service that is off. */
  probe: (() => Promise<string>) | undefined;
  whenOff?: string;
}
