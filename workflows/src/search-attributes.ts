import { defineSearchAttributeKey } from '@temporalio/common';

export const JOB = defineSearchAttributeKey('RookeryJob', 'KEYWORD');
export const STATE = defineSearchAttributeKey('RookeryState', 'KEYWORD');
export const REQUEST = defineSearchAttributeKey('RookeryRequest', 'INT');
