// A few thousand labelled comments hold most rude words once or never. Grouping words by tone lets
// the model learn one weight for each group. An underscore joins the two words of a phrase.
import { wordList } from './prose';

const TONES = {
  profanity: `fuck fucks fucking fucked fuckin fck shit shitty bullshit bs crap crappy damn damned
    goddamn dammit wtf stfu ffs gtfo rtfm ass asshole assholes asshat arse bitch bastard piss pissed
    pissing dick freaking frigging the_hell screw_you screw_this shut_up`,
  insult: `stupid stupidity idiot idiots idiotic moron morons moronic dumb dumbass retarded clueless
    incompetent incompetence ignorant arrogant arrogance pathetic childish lazy liar liars jerk fool
    fools foolish clown clowns loser troll trolls trolling hypocrite hypocrisy selfish entitled toxic
    rude dishonest disrespectful condescending unprofessional obnoxious whining whine sloppy amateur
    grow_up your_fault`,
  contempt: `ridiculous absurd nonsense nonsensical useless pointless worthless garbage trash rubbish
    sucks suck awful terrible horrible disgusting insane silly laughable ludicrous disgrace shameful
    unacceptable outrageous braindead lame the_worst a_joke shame_on waste_of wasting wasted`,
  irritation: `annoying annoyed frustrating frustrated frustration irritating infuriating angry hate
    disappointed disappointing sick_of tired_of fed_up seriously ugh sigh unbelievable jesus christ
    come_on give_up not_funny you_kidding`,
  impatience: `still_waiting yet_again many_times
    already_told already_said told_you years_later years_and how_hard so_hard
    please_stop just_stop ever_going even_read even_bother`,
  dismissal: `don't_care nobody_cares who_cares get_over your_problem
    no_sense not_helping not_helpful you_clearly you_obviously you_people 
    you_even it_yourself`,
  dispute: `complain complaining complaints ignoring ignored refuse refusing blame attitude insult
    insulting insults offensive offended spam spamming demand demanding argue arguing respect
    disrespect lie lies lying pretend pretending nobody literally obviously apparently
    bother excuse excuses stop yourself your_own you_guys whatever go_away deal_with not_my good_luck
    still_no still_not still_nothing how_long last_time once_again for_years omg`,
  mockery: 'lol lmao rofl haha hahaha wow congrats funny hilarious genius oh',
  courtesy: `thanks thank thx appreciate appreciated sorry apologies glad happy helpful great awesome
    welcome cheers`,
  hedge: 'maybe perhaps might probably seems wonder suggest i_think could_be would_be',
  reader: "you your you're you've youre u ur",
  negation: "not no never nothing don't doesn't didn't won't can't isn't dont doesnt",
} as const;

export type Tone = keyof typeof TONES;

export const HOSTILE_TONES: readonly Tone[] = [
  'profanity',
  'insult',
  'contempt',
  'irritation',
  'impatience',
  'dismissal',
];

export const toneOfTerm: ReadonlyMap<string, Tone> = new Map(
  (Object.keys(TONES) as Tone[]).flatMap((tone) =>
    wordList(TONES[tone]).map((term) => [term.replace('_', ' '), tone] as const),
  ),
);

/** Violent in a dictionary, routine in engineering. The model never sees them. */
export const TRADE_WORDS: ReadonlySet<string> = new Set(
  wordList(`kill kills killed killing abort aborts aborted dump dumps dumped dead die dies died
    zombie orphan panic fatal destroy nuke execute terminate hang hangs crash crashed master slave
    dummy dirty poison attack`),
);

export const TRADE_PHRASES = /\b(?:garbage[ -]collect\w*|lazy[ -](?:load|init|eval)\w*|git blame)/g;
