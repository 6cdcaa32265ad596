import { gist, read, table } from './test-support/read';

// These phrasings are model-labelled. "ann@" is short for ann@co.test, and "⏎" is a new line.
const reads = (rows: string) =>
  test.each(table(rows))('%j is %s', (message, expected) => {
    expect(gist(read(message))).toBe(expected);
  });

describe('adding', () =>
  reads(`
    pls add ann@ => add ann
    Hi! Could you please add ann@ when you get a chance? Thanks! => add ann
    could you give ann@ access to the Design team => add ann
    grant access to ann@ and bob@ => add ann bob
    grant access to Design for ann@ => add ann
    give ann@ (contractor) guest access => add ann
    ann@ needs access => add ann
    ann@ and bob@ need access to Design => add ann bob
    ann@ needs access, please add her => add ann
    ann@ wants to join Design => add ann
    ann@ should be added => add ann
    can ann@ be added to Sales? => add ann
    can ann@ get access? => add ann
    could ann@ join the Design team? => add ann
    can we get ann@ added => add ann
    I'd like to add ann@ => add ann
    I need access for ann@ => add ann
    would you mind adding ann@? => add ann
    is it possible to add ann@? => add ann
    don't forget to add ann@ => add ann
    onboard ann@ => add ann
    let ann@ in => add ann
    put ann@ in Design => add ann
    make ann@ a member of Design => add ann
    add ann@ as a guest => add ann
    add ann@ back => add ann
    add our new colleague ann@ 🙏 => add ann
    New starter today, please add ann@ => add ann
    ann@ is new here. Please add ann@ => add ann
    They don't have access yet, so please add ann@ and bob@ => add ann bob
    add ann@ and let me know when it's done => add ann
    add ann@ if possible => add ann
    add ann@ if she isn't already in => add ann
    add ann@. Also add bob@ => add ann bob
    our new intern ann@ needs access => add ann
    add me => add @me
    add me and ann@ => add @me ann
    give me access to Design => add @me
    I need access => add @me
    can I get access to Sales please => add @me
    can you add ann@ for me? => add ann
    "add ann@" => add ann`));

describe('removing', () =>
  reads(`
    kick bob@ => remove bob
    kick bob@ out of the team => remove bob
    take bob@ off => remove bob
    take bob@ off the Design team => remove bob
    revoke bob@'s access => remove bob
    revoke bob@’s access to Design => remove bob
    revoke access for bob@ and cy@ => remove bob cy
    remove access from bob@ => remove bob
    offboard bob@, he left on Friday => remove bob
    drop bob@ from Sales => remove bob
    bob@ no longer needs access => remove bob
    bob@ should be removed => remove bob
    can we have bob@ removed? => remove bob
    remove bob@, he moved to Sales => remove bob
    remove bob@ to free a seat => remove bob
    remove me => remove @me
    remove my access => remove @me`));

describe('a time in a remark that is no end and no delay', () =>
  reads(`
    add ann@, she starts on Monday => add ann
    add ann@, she starts on Monday 9 Nov at 9am => add ann
    add ann@, she is joining next week => add ann
    add ann@, she joined 2 weeks ago => add ann
    add ann@, she has been asking for weeks => add ann
    add ann@, she's been blocked for 3 days => add ann
    add ann@, she has been waiting since Monday => add ann
    add ann@, she needs it by Friday => add ann
    add ann@, she may need the files => add ann
    add ann@, approved by Jan => add ann
    add ann@. Thanks, April => add ann
    remove ann@, she left on Friday => remove ann
    remove ann@, her last day was Friday => remove ann
    remove ann@, she left 2 weeks ago => remove ann
    remove ann@, she hasn't logged in for 3 months => remove ann
    remove ann@, she has been inactive since March => remove ann
    remove ann@, she may have left => remove ann
    remove ann@. Thanks, Jan => remove ann
    remove bob@, he will join another team => remove bob`));

describe('a pronoun or a bare verb', () => {
  reads(`
    ann@ has left, please remove her => remove ann
    ann@ left on Friday so can you revoke her access? => remove ann
    ann@'s contract has ended. Please take her off the team => remove ann
    ann@ is joining us, please add her => add ann
    Hi! ann@ is our new designer, please give her access, cc bob@ => add ann
    ann@ is joining us, approved by bob@, please add her => add ann
    new starter: ann@, please add => add ann
    ann@ - please add => add ann
    new starters:⏎- ann@⏎- bob@⏎please add them => add ann bob
    ann@ and bob@ have left, please remove them => remove ann bob
    <at>Ann</at> has left, please remove her => remove @Ann
    ann@ and bob@ have left, please remove her => unclear
    ann@ has left, bob@ is joining, please add him => unclear
    ann@ is replacing bob@, please remove him => unclear
    ann@ is joining, her manager is bob@, add him => unclear
    bob@ has left, Ann is taking over, please add her => unclear
    bob@ is joining with Ann, please add her => unclear
    bob@ is joining with an intern, please add them => unclear
    ann@ was just hired, please add her => add ann
    ann@ has been let go, please remove her => remove ann
    bob@ fired carol, please remove her => unclear
    bob@ has a new intern, please add them => unclear
    bob@ hired carol, please add her => unclear
    Ann has left, cc bob@, please remove her => unclear
    on behalf of bob@, please add her => unclear
    new starter: Ann, buddy: bob@, please add => unclear
    <at>Bob</at>, please add => unclear
    <at>Bob</at>, ann@ has left, please remove them => unclear
    ann@ has left, don't remove her => unclear
    ann@ has left, should we remove her? => unclear
    ann@ has left, please remove her laptop => unclear
    ann@ is leaving on Friday, please remove her => unclear
    ann@ is joining us for 2 weeks, please add her => unclear`);

  test('keeps the terms and the reason', () => {
    expect(read('ann@co.test is joining us, please add her to Design for 2 days')).toMatchObject({
      team: 'Design',
      limit: { forMs: 172_800_000 },
      reason: 'ann@co.test is joining us',
    });
  });
});

describe('lists', () =>
  reads(`
    add ann@ bob@ cy@ => add ann bob cy
    add ann@;bob@;cy@; => add ann bob cy
    add ann@,bob@ & cy@ => add ann bob cy
    add ann@ + bob@ as well as cy@ => add ann bob cy
    add:⏎ann@⏎bob@ => add ann bob
    add the following people to Design:⏎1. ann@⏎2) bob@ => add ann bob
    add these two⏎• ann@⏎• bob@⏎for 2 weeks => add ann bob
    these people need access:⏎* ann@⏎* bob@ => add ann bob
    add⏎- ann@ (contractor)⏎- bob@ - new hire⏎- cy@ => add ann bob cy
    add⏎- Ann Lee - ann@⏎- Bob Ray: bray@ => add ann bray
    add Ann Lee (ann@) and Bob Ray (e1234@) => add ann e1234
    add Ann Lee ann.lee@ => add ann.lee
    add "Lee, Ann" <ann@>, "Ray, Bob" <bob@> => add ann bob
    add Ann B. Lee (External) <ann@> => add ann
    add ann@ <ann@> => add ann
    add <ann@> <bob@> => add ann bob
    add ann@co.test<mailto:ann@> => add ann
    add \`\`\`⏎ann@⏎bob@⏎\`\`\` => add ann bob
    add ann_partner.test#EXT#@co.test => add ann_partner.test#ext#`));

describe('other people in a known role are left alone', () =>
  reads(`
    add ann@ cc bob@, cy@ => add ann
    add ann@⏎cc: Bob Ray <bob@> => add ann
    add ann@ (cc bob@) and cy@ => add ann cy
    add ann@ on behalf of bob@ => add ann
    on behalf of bob@, please add ann@ => add ann
    add ann@, approved by bob@ => add ann
    add ann@, bob@ approved by cy@ => add ann bob
    add ann@, bob@ approved it => add ann
    add ann@, bob@ is her manager => add ann
    add ann@, <at>Bob</at> please approve => add ann
    add ann@ instead of bob@ => add ann
    add ann@ to replace bob@ => add ann
    add ann@, she reports to bob@ => add ann
    add ann@ and cy@, not bob@ => add ann cy
    don't add bob@, add ann@ => add ann
    remove bob@ but keep ann@ => remove bob
    add ann@, thanks <at>Bob</at> => add ann
    add ann@⏎⏎Thanks,⏎Bob Ray⏎Head of Sales | bob@ | +49 30 1234 => add ann
    add ann@⏎--⏎Bob Ray <bob@> => add ann
    add ann@ thanks, Bob => add ann`));

describe('status, cancel and help', () =>
  reads(`
    status #12 => status #12
    Status 12? => status #12
    what's the status of request 12 => status #12
    any update on #12? => status #12
    status ann@, bob@ => status ann bob
    has ann@ been added? => status ann
    was bob@ removed 2 days ago? => status bob
    does ann@ have access? => status ann
    why did you remove bob@ => status bob
    is ann@ in Design? => status ann
    show my requests => status
    cancel 12 => cancel #12
    please cancel request #12, wrong person => cancel #12
    never mind, withdraw 7 => cancel #7
    help => help
    can you help me? => help
    hello! => help
    good morning 👋 => help
    what can you do? => help
    how do I add ann@? => help`));

describe('software tasks', () =>
  reads(`
    remove the unused import => code
    add ann@ to the CODEOWNERS file => code
    remove bob@ from package.json => code
    remove the hardcoded bob@ from the tests => code
    fix the crash on rename => code
    fix the address padding => code
    add pagination to the api => code
    add a status endpoint => code
    add a way to export invoices to the app => code
    could you write tests for the parser? => code
    the status page is broken, can you fix it? => code
    Fix the invite flow. To reproduce:⏎add ann@ => code
    add support for SSO => code
    api: add a health check => code
    fix a typo in the README in api => code
    implement account removal in api => code
    implement invite links => code
    in api, fix the login bug => code
    in billing, add refunds => code
    the login page crashes on Safari, please fix => code
    the login page crashes on Safari please fix => code
    add retries to the billing client in billing => code
    also handle empty passwords => code
    update the README => code
    write tests for the parser => code
    can you look at why the build is failing in web => code
    add refunds in billing => code
    add refunds in billing please => code
    bump luxon to 3.7 => code`));

describe('a task keeps what was pasted', () => {
  const trace = 'TypeError: x\n    at run (src/a.ts:3:1)\n\n> 3 | run();\n    at <anonymous>';
  const block = '```\n> api@1.0.0 test\n>>> run()\n\n  end\n```';
  const escape = (text: string) => text.replaceAll('<', '&lt;').replaceAll('>', '&gt;');

  test.each([`fix this in api:\n${trace}`, `it crashes:\n${block}\nplease fix`])('%j', (task) => {
    expect(read({ platform: 'slack', text: escape(task) })).toEqual({ intent: 'code', task });
    expect(read(task)).toEqual({ intent: 'code', task });
  });

  test('in a Teams code block', () => {
    const html = `<p>fix this:</p><pre><code>${escape(trace).replaceAll('\n', '<br>')}</code></pre>`;
    expect(read({ platform: 'teams', text: '', html })).toEqual({
      intent: 'code',
      task: `fix this:\n\`\`\`\n${trace}\n\`\`\``,
    });
  });
});

describe('Rookery asks, and says why', () => {
  test.each(
    table(`
    add Ann => Who should I add
    add Bob in Design => Who should I add
    add bob in Design => Who should I add
    add Bob in billing => Who should I add
    add her in billing => Who should I add
    add the new intern in billing => Who should I add
    add bob to backend => Who should I add
    add Ann Lee to the api team => Who should I add
    add the new intern => Who should I add
    add Ann and bob@ => Who should I add
    add Ann Lee, Bob Ray <bob@> => Who should I add
    add the manager of bob@ => Who should I add
    add ann lee@ => Who should I add
    remove everyone except bob@ => Who should I remove
    remove license (bob@) => Who should I remove
    add https://co.test/people/ann@ => Who should I add
    add ann@ and Bob => "Bob" another person
    add ann@, bob => "bob" another person
    add ann@, Bob Ray, cy@ => "Bob Ray" another person
    add ann@, Reviewer <bob@> => part of this
    add ann@ and her manager => "her manager" another person
    add⏎- ann@⏎- Bob Ray => "Bob Ray" another person
    add ann@. Bob too => "Bob too" another person
    add ann@, bob@ and I agreed => another person
    add ann@ and bob@co => "bob@co" doesn't look like
    add ann@@co.test => doesn't look like
    add ann@co..test => doesn't look like
    add ann@co,test => doesn't look like
    add ann@gmail.con => doesn't look like
    add ann @co.test => doesn't look like
    add ann@co.test.Thanks => doesn't look like
    add co.test/u/ann@ => doesn't look like
    add аnn@ => doesn't look like
    add @ann => doesn't look like
    add @channel => don't expand groups
    add ann@ and @everyone => don't expand groups
    add ann@ or bob@ => "bob@co.test" part of this
    add ann@ for bob@ => "bob@co.test" part of this
    add ann@ (bob@) => "bob@co.test" part of this
    add ann@ <eve@other.test> => What does
    add ann@ <at>Bob</at> => "@Bob" part of this
    add <at>Ann</at>⏎<at>Bob</at> thanks for checking => "@Bob" part of this
    add ann@ not bob@, cy@ => "cy@co.test" part of this
    add ann@, sorry I mean bob@ => "bob@co.test" part of this
    add ann@, ping Bob at cy@ => "cy@co.test" part of this
    add ann@ to Design and bob@ to Sales => send different teams
    add ann@ for 2 weeks and bob@ for a month => send different teams
    add ann@⏎thanks⏎also bob@ => "bob@co.test" part of this
    bob@ has a new intern, please add her => haven't changed anything
    add ann@, bob@ for approval => the last person
    add ann@, bob@ who approved it => the last person
    add ann@⏎bob@, can you check? => the last person
    remove ann@, bob@, he stays => the last person
    add ann@, bob@ knows why => "knows why"
    remove bob@'s laptop => "'s laptop"
    remove bob@ as reviewer => "as reviewer"
    add ann@ as owner => ordinary members
    give ann@ admin access => ordinary members
    add ann@ and remove bob@ => separate messages
    add ann@, remove Bob => separate messages
    add⏎- ann@⏎- bob@ (remove) => separate messages
    replace bob@ with ann@ => separate messages
    move ann@ from Sales to Design => separate messages
    cancel 12 and add bob@ => separate messages
    add ann@ to Design. Add bob@ to Sales => one team
    add⏎- ann@⏎- bob@ for 2 weeks => one team
    add ann@ (2 weeks), bob@ => one team
    don’t add bob@ => haven't changed anything
    no need to remove bob@ => haven't changed anything
    do not, under any circumstances, remove bob@ => haven't changed anything
    please do not⏎remove bob@ => haven't changed anything
    add ann@... never mind => haven't changed anything
    add ann@, actually no => haven't changed anything
    add ann@ and bob@ except bob@ => haven't changed anything
    add ann@ and bob@. Only the first => haven't changed anything
    add ann@, bob@ (maybe) => haven't changed anything
    add ann@⏎bob@ (approver) => haven't changed anything
    if Bob agrees, add ann@ => haven't changed anything
    should we remove bob@? => haven't changed anything
    what if I add ann@ => haven't changed anything
    I added ann@ yesterday => haven't changed anything
    I will add ann@ myself => haven't changed anything
    Bob wrote: remove ann@ => haven't changed anything
    what does this do? \`remove bob@\` => haven't changed anything
    bob@ doesn't need access => haven't changed anything
    Bob and ann@ need access => haven't changed anything
    <at>Bob</at>, ann@ needs access => haven't changed anything
    give ann@ a call => haven't changed anything
    ann@ => haven't changed anything
    remove bob@ on Friday => can't schedule
    remove bob@ in 2 weeks => can't schedule
    remove bob@ (end of the month) => can't schedule
    remove bob@. Do it next week => can't schedule
    remove ann@, it should happen on Friday => can't schedule
    remove ann@, she is leaving next month => can't schedule
    remove ann@, her last day is Friday => can't schedule
    remove ann@, her last day is the 20th => can't schedule
    remove ann@, her last day was moved to Friday => can't schedule
    remove ann@, she resigned effective 30 Nov => can't schedule
    remove ann@, she has 2 weeks left => can't schedule
    remove ann@, it can happen after the handover => can't schedule
    remove ann@. Thanks! She leaves on Friday => can't schedule
    Tomorrow, remove bob@ => can't schedule
    add ann@ once she has signed => can't schedule
    add ann@ for 2 weeks starting Monday => can't schedule
    cancel => Which request
    cancel 12 and 13 => Which request
    cancel 99999999999 => Which request
    thanks! => not sure
    nice weather today => not sure
    prefix the addendum => not sure
    make a coffee => not sure
    asdf qwer => not sure`),
  )('%j: %s', (message, words) => {
    expect(read(message)).toEqual({ intent: 'unclear', question: expect.stringContaining(words) });
  });
});
