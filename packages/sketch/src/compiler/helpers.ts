// The runtime: subroutines and idioms that are written directly as script. docs/fake-assumptions.md lists
// what they assume of the board.

import { ACCELERATION_UPDATES } from "@maestro-servo/core/protocol";
import type { Code, Helper } from "./tree.ts";

const WORDS = new WeakMap<TemplateStringsArray, Code[]>();

const wordsOf = (text: string): Code =>
  (text.match(/\S+/g) ?? []).map((word) => (/^-?\d/.test(word) ? Number(word) : word));

/** A template tag that parses script text. Numbers, helpers and other code can be interpolated. */
export function script(text: TemplateStringsArray, ...values: (Code[number] | Code)[]): Code {
  const parts = WORDS.get(text) ?? text.map(wordsOf);
  WORDS.set(text, parts);
  return parts.reduce((code, part, index) => code.concat(values[index - 1] ?? [], part));
}

const FAULT = script`led_on quit`;

export const NO_VALUE: Helper = {
  name: "no_value",
  doc: "( -- ) Stops, with the red LED on.",
  fault: "There was no value to give: no case of a switch matched, or an array is empty.",
  code: FAULT,
};

export const UNCAUGHT: Helper = {
  name: "uncaught",
  doc: "( -- ) Stops, with the red LED on.",
  fault: "It threw an error that nothing caught.",
  code: FAULT,
};

export const DIVISOR: Helper = {
  name: "check_divisor",
  doc: "( n -- n ) Stops, with the red LED on, rather than divide by 0.",
  fault: "It divided by 0.",
  code: script`dup if return endif ${FAULT}`,
};

export const INDEX: Helper = {
  name: "check_index",
  doc: "( index length -- index ) Stops, with the red LED on, outside the array.",
  fault: "An index was outside its array.",
  code: script`over greater_than over -1 greater_than logical_and if return endif ${FAULT}`,
};

/** A quadratic congruential step. The clock goes in first, so that even the first draw depends on all of it. */
export const nextSeed = (inputs: readonly number[]): Helper => ({
  name: "next_random",
  doc: "( seed most -- seed ) Stirs in the clock and inputs, and steps until the seed is from 0 to most.",
  code: script`
    begin
      swap get_ms plus ${inputs.flatMap((channel) => [channel, "get_position", "plus"])}
      dup dup plus 25175 plus times 13849 plus 32767 bitwise_and swap
      over over greater_than
    while repeat
    drop return`,
});

export const STEADY: Helper = {
  name: "debounce",
  doc: "( due condition ms -- due waiting ) Due is 0 while the condition is false.",
  code: script`
    swap if
      over if drop else get_ms plus 1 bitwise_or swap drop endif
      get_ms over minus negative return
    endif
    drop drop 0 1 return`,
};

/** Debounces for longer than the 16-bit clock can span: the condition must hold for `laps` laps. */
export const steadyFor = (laps: number, lapMs: number): Helper => ({
  name: "debounce_long",
  doc: "( laps due condition -- laps due waiting ) Laps is 0 while the condition is false.",
  code: script`
    if
      over logical_not if drop get_ms endif
      get_ms over minus negative if 1 return endif
      ${lapMs} plus swap 1 plus swap over ${laps + 1} less_than return
    endif
    drop drop 0 0 1 return`,
});

export const CATCH_UP: Helper = {
  name: "wait_frame",
  doc: "( time ms -- time ) Waits by the clock, so that the time that instructions take does not add up.",
  code: script`plus dup get_ms minus dup positive if delay return endif drop return`,
};

/** A move's words take ( target channel -- ), or ( target -- ) if they are for one channel. */
type Channel = number | undefined;

/** Pushes a copy of the target and the channel. */
const aim = (channel: Channel): Code =>
  channel === undefined ? script`over over` : ["dup", channel];
const dropAim = (channel: Channel): Code => repeated(channel === undefined ? 2 : 1, ["drop"]);

/** Moves a servo, and waits until it is there. */
export const moveWithinLimits = (channel: Channel): Code => script`
  ${aim(channel)} servo
  begin ${aim(channel)} get_position minus get_moving_state logical_and while repeat
  ${dropAim(channel)}`;

/**
 * A servo that has not moved for this many updates has stopped, at a limit or by being turned off.
 * The lowest acceleration changes the speed by one unit in 8 updates. So if the firmware rounds speeds
 * towards 0, a servo that turns round stands still for 16. The rest is a margin for other roundings.
 */
const STALL_UPDATES = 3 * ACCELERATION_UPDATES;
const WORD_BITS = 16;

/**
 * Moves a servo, and waits until it is there or has stopped at a limit. Each poll shifts a bit, set if the
 * position changed, into a 16-bit history. The history is 0 after 16 polls without a change.
 */
export const moveOrStall = (channel: Channel, updateMs: number): Code => script`
  ${aim(channel)} servo dup dup
  begin
    ${channel ?? pick(2)} get_position swap over not_equals rot dup plus plus swap
    over over ${pick(channel === undefined ? 5 : 4)} minus logical_and
  while ${Math.ceil((STALL_UPDATES * updateMs) / WORD_BITS)} delay repeat
  drop drop ${dropAim(channel)}`;

export const stillMoving = (updateMs: number): Helper => ({
  name: "still_moving",
  doc: "( position due target channel -- position due moving ) False once it is there, or has stopped.",
  code: script`
    get_position swap over equals if drop 0 return endif
    rot over equals if swap get_ms over minus negative return endif
    swap drop get_ms ${Math.ceil(STALL_UPDATES * updateMs)} plus 1 return`,
});

export const CLEAR: Helper = {
  name: "clear_stack",
  clears: true,
  doc: "( … -- ) A restart may leave the old values on the stack.",
  code: script`begin depth while drop repeat return`,
};

export const CLEAR_UNDER: Helper = {
  name: "keep_parameter",
  clears: true,
  doc: "( … parameter -- parameter ) A restart may leave the old values on the stack.",
  code: script`begin depth negate bitwise_not while swap drop repeat return`,
};

export const TEST_POKE: Helper = {
  name: "test_poke",
  doc: "( x -- x ) Stops, with the red LED on, unless poke takes two values, and it and peek count from 0.",
  fault: "This board's poke or peek does not do what the compiler assumes.",
  code: script`0 2 1 poke 1 peek plus depth dup plus equals if return endif ${FAULT}`,
};

/** Replaces the value that is `distance` under the top with the top. */
export function replaceUnder(distance: number): Code {
  return [...roll(distance), "drop", ...sink(distance - 1)];
}

export const storeAt = (distance: number): Helper => ({
  name: `store_${distance}`,
  doc: `( value -- ) Replaces the value that is ${distance} under it.`,
  code: [...replaceUnder(distance), "return"],
});

export const STORE: Helper = {
  name: "store",
  doc: "( value n -- ) Replaces the value that is n under the top. The Micro has no poke.",
  code: script`
    dup roll drop dup 2 minus
    begin dup while over roll rot rot 1 minus repeat
    drop drop return`,
};

const ROLLS: Code[] = [[], ["swap"], ["rot"]];
const PICKS: Code[] = [["dup"], ["over"]];

export const roll = (distance: number): Code => ROLLS[distance] ?? [distance, "roll"];
export const pick = (distance: number): Code => PICKS[distance] ?? [distance, "pick"];

export function repeated(count: number, code: Code): Code {
  const all: Code[number][] = [];
  for (let left = count; left > 0; left--) all.push(...code);
  return all;
}

/** Moves the top under the next `count` values. */
export const sink = (count: number): Code => repeated(count, roll(count));

/**
 * A binary search for the case of the number on top, as the board has no computed jump. `firstOf` gives
 * the lowest number of each case. No case may fall through.
 */
export function chooseCase(cases: readonly Code[], firstOf: (index: number) => number): Code {
  if (cases.length <= 1) return cases[0] ?? [];
  const half = cases.length >> 1;
  return [
    ...["dup", firstOf(half), "less_than", "if"],
    ...chooseCase(cases.slice(0, half), firstOf),
    "endif",
    ...chooseCase(cases.slice(half), (index) => firstOf(half + index)),
  ];
}
