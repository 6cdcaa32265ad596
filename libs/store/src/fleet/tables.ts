import type { Generated } from 'kysely';

/** Every `Buffer` here is sealed. */
export interface FleetTables {
  fleet_agents: {
    number: number;
    task: number;
    name: string;
    details: Buffer;
    pulse_at: Generated<Date>;
  };
  fleet_crews: { repository: string; crew: Buffer };
  fleet_attention: {
    number: Generated<number>;
    key: string;
    task: number;
    is_open: Generated<boolean>;
    details: Buffer;
  };
  fleet_context: { number: Generated<number>; repository: string; details: Buffer };
}
