import { DateTime } from 'luxon';
import { readCommand } from '.';
import { context, read, table } from './test-support/read';

const HOUR = 3_600_000;
const DAY = 24 * HOUR;
const asks = (words: string) => ({ intent: 'unclear', question: expect.stringContaining(words) });

function change(message: string) {
  const command = read(message);
  if (!('text' in command)) throw new Error(`Not a change: ${JSON.stringify(command)}`);
  return command;
}

describe('the team', () => {
  test.each(
    table(`
    add ann@ to design => Design
    add ann@ into the UX team => Design
    add ann@ to team Design => Design
    add ann@ to #design => Design
    add ann@ to "Design Systems" for 2 weeks => Design Systems
    add ann@ to research and development => Research and Development
    add ann@ to R & D => Research and Development
    add to Sales: ann@ => Sales
    add ann@ for 2 weeks to Sales => Sales
    add ann@. To Sales, please => Sales
    add ann@ from Sales to Design => Design
    add ann@ to Design, she is leaving Sales => Design
    remove bob@ from the Sales team => Sales
    revoke bob@'s access to Sales => Sales
    add ann@ to Help Desk => Help Desk
    add ann@ to Heads of Sales => Heads of Sales
    add ann@ to Design Ops => Design Ops
    add ann@ to the Night Owls team for the audit => Night Owls`),
  )('%j is for %s', (message, team) => {
    expect(change(message).team).toBe(team);
  });

  test.each(
    table(`
    add ann@ to this team
    add ann@ here
    add ann@ to the channel
    add ann@ from Acme
    add ann@ to help with the audit
    add ann@, she is in Sales
    remove bob@, he moved to Sales`),
  )('%j leaves it to the channel', (message) => {
    expect(change(message)).not.toHaveProperty('team');
  });

  test.each(
    table(`
    add ann@ from Sales => Which team
    add ann@, she is joining Design => Which team
    Design: add ann@ => Which team
    remove bob@, he left Sales => Which team
    add ann@ to Design and Sales => "Sales"
    add ann@ to Design and to Sales => one team
    remove bob@ from Sales to Design => separate messages`),
  )('%j asks: %s', (message, words) => {
    expect(read(message)).toEqual(asks(words));
  });
});

describe('the limit', () => {
  test.each([
    ['for 2 weeks', 14 * DAY],
    ['for a month', 30 * DAY],
    ['for 36 hours', 36 * HOUR],
    ['for 30 seconds', 30_000],
    ['for 3d', 3 * DAY],
    ['for 1.5 days', 36 * HOUR],
    ['for the next three days only', 3 * DAY],
    ['for a week and 2 days', 9 * DAY],
    ['temporarily, for 366 days', 366 * DAY],
    ['(2 weeks)', 14 * DAY],
    ['for the audit for 2 weeks', 14 * DAY],
    ['thanks! Just for a week', 7 * DAY],
  ])('%j lasts %d ms', (words, forMs) => {
    expect(change(`add ann@co.test ${words}`).limit).toEqual({ forMs });
  });

  test.each(
    table(`
    until Friday => 2026-11-06 23:59
    till tue => 2026-11-10 23:59
    until Wednesday => 2026-11-04 23:59
    until tomorrow => 2026-11-05 23:59
    until 2027-01-15 => 2027-01-15 23:59
    until 15 Jan => 2027-01-15 23:59
    until January 15th, 2027 => 2027-01-15 23:59
    until Friday, the 15th of January => 2027-01-15 23:59
    until 25/12 => 2026-12-25 23:59
    until end of month => 2026-11-30 23:59
    until the end of March => 2027-03-31 23:59
    until EOD Friday => 2026-11-06 23:59
    for the rest of the week => 2026-11-08 23:59
    for today => 2026-11-04 23:59
    from now until Friday => 2026-11-06 23:59
    through Friday => 2026-11-06 23:59
    until 5pm => 2026-11-04 17:00
    until Friday at 17:30 => 2026-11-06 17:30
    until 9 am tomorrow => 2026-11-05 09:00
    until 1 July => 2027-07-01 23:59
    for the audit until Friday => 2026-11-06 23:59`),
  )('%j ends at %s, local time', (words, expected) => {
    const { limit } = change(`add ann@co.test ${words}`);
    const until = limit && 'until' in limit ? limit.until : NaN;
    const local = DateTime.fromMillis(until, { zone: context.timezone });
    expect(local.toFormat('yyyy-MM-dd HH:mm')).toBe(expected);
  });

  test('"tomorrow" is counted in the time zone, not in UTC', () => {
    const body = { platform: 'teams', text: 'add ann@co.test until tomorrow' } as const;
    const lateInUtc = { now: Date.parse('2026-11-04T23:00Z'), timezone: 'Asia/Tokyo', teams: [] };
    expect(readCommand(body, lateInUtc)).toMatchObject({
      limit: { until: Date.parse('2026-11-06T23:59:59.999+09:00') },
    });
  });

  test.each(
    table(`
    until 01/02 => can't be sure
    until next Friday => can't be sure
    until 31 Feb => can't be sure
    until Monday 15 Jan => can't be sure
    until March => can't be sure
    until 5 => can't be sure
    until 5pm EST => can't be sure
    until the audit is over => can't be sure
    for 2 wekes => can't be sure
    for a mnth => can't be sure
    for 3m => can't be sure
    for -2 days => can't be sure
    for 2-3 weeks => can't be sure
    for a few days => can't be sure
    for 5 business days => can't be sure
    for the summer => can't be sure
    for now => can't be sure
    temporarily => can't be sure
    to Design for a while => can't be sure
    because she is with us until Friday => can't be sure
    - she is on a 3-month contract => can't be sure
    - access should end Friday => can't be sure
    - she has been approved for 2 weeks => can't be sure
    - she's been hired for 6 weeks => can't be sure
    because she has been seconded to us for 3 months => can't be sure
    - she should be removed on Friday => can't be sure
    - she should be removed after the audit => can't be sure
    - contractor 4 Jan - 29 Jan => can't be sure
    (contractor 4/1-29/1) => can't be sure
    - she's with us Jan-March => can't be sure
    - she's with us Jan–March => can't be sure
    - she's here this week => can't be sure
    - she starts Monday to Friday => can't be sure
    - she is asking for 2 weeks => can't be sure
    - she has been asking for 2 weeks of access => can't be sure
    - she waited 2 weeks for her 3 month contract => can't be sure
    - she joined 2 days ago on a 6 week placement => can't be sure
    for 0 days => already be over
    until 9am => already be over
    until 2 Nov => already be over
    until 2025-01-15 => already be over
    for 367 days => 366 days
    until 2030-01-01 => 366 days
    for 2 weeks until Friday => one end date`),
  )('%j is asked about, never made permanent', (words, question) => {
    expect(read(`add ann@co.test ${words}`)).toEqual(asks(question));
  });

  test('a removal cannot be timed', () => {
    expect(read('remove bob@co.test for 2 weeks')).toEqual(asks('no end date'));
  });
});

describe('the reason', () => {
  test.each(
    table(`
    add ann@ for the audit => for the audit
    add ann@ for 2 weeks, she is covering the audit => she is covering the audit
    add ann@ to Design because she writes, edits and reviews. Thanks! => she writes, edits and reviews
    add ann@⏎Reason: Q3 planning⏎Cheers⏎Bob => Q3 planning
    add ann@ (new hire) cc bob@ => new hire
    add ann@, approved by bob@ => approved by bob@co.test
    add ann@, she has been waiting for 2 weeks => she has been waiting for 2 weeks
    add ann@, she waited for 2 weeks => she waited for 2 weeks
    Ann starts today, so please add ann@ => Ann starts today`),
  )('%j gives %j', (message, reason) => {
    expect(change(message).reason).toBe(reason);
    expect(change(message).text).toBe(message);
  });

  test('is absent when there are only courtesies', () => {
    expect(change('Hi, please add ann@co.test asap. Thanks, Bob')).not.toHaveProperty('reason');
  });

  test('is cut to 500 characters', () => {
    expect(change(`add ann@co.test because ${'very '.repeat(200)}`).reason).toHaveLength(500);
  });
});
