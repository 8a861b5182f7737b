// Which of JavaScript's globals sketches have, and what to say of a name that is not declared.

import type * as t from "@babel/types";
import { didYouMean, quote, type Report } from "../report.ts";
import { FUNCTIONS, PACKAGE } from "./imports.ts";
import { TYPED_ARRAYS } from "./typed-arrays.ts";

export const BUILT_IN_CLASSES = ["Array", "Map", "Set", ...TYPED_ARRAYS.keys()];

export const GLOBALS = [
  ...BUILT_IN_CLASSES,
  ...["Math", "Infinity", "undefined", "Object", "Number", "Boolean", "String"],
];

const TIMERS = 'Wait with "await sleep(ms)", and run things side by side with "all" or "race".';
const CLOCK =
  'Time things with "sleep". To tell whether a wait took over a second, as for a long press, test "(await race(task, () => sleep(1000))) === 1". To measure it, count: "while (button.isLow()) { await sleep(100); tenths++; }". For a cool-down, run a second task: "await until(() => !ready); await sleep(ms); ready = true".';

const UNSUPPORTED_GLOBALS: ReadonlyMap<string, string> = new Map([
  ["console", 'The board has no console. Show things with "led(true)" or "send(byte)".'],
  ["setTimeout", TIMERS],
  ["setInterval", TIMERS],
  [
    "Promise",
    'Only "await Promise.all([a(), b()])" works. The losers of Promise.race would run on, so write "await race(a, () => b(1))", which stops them. To wait, write "await sleep(ms)".',
  ],
  ["this", 'Only a method of an object has it, as in "{ open() { this.door.set(1900); } }".'],
  ["Date", CLOCK],
  ["performance", CLOCK],
  [
    "Error",
    'An error can only be thrown where it is made: "throw new Error(…)". A class that extends it can only set its own fields.',
  ],
  ["NaN", "The board has only whole numbers. Use one that means none, such as -1."],
  ...["delay", "wait", "pause"].map((name) => [name, 'Wait with "await sleep(ms)".'] as const),
  ["millis", CLOCK],
  ["map", 'Write "scale(value, inLow, inHigh, outLow, outHigh)".'],
  ["constrain", 'Write "Math.min(Math.max(value, low), high)".'],
  ["pinMode", "Set a channel's mode in the settings."],
  ["digitalWrite", 'Write "output(channel).write(true)".'],
  ["digitalRead", 'Write "input(channel).isHigh()".'],
  ["analogRead", 'Write "input(channel).read()".'],
  ["require", 'Write: import { servo } from "@maestro-servo/sketch".'],
]);

/** `declared` are the names in scope, one of which may have been meant. */
export function reportUnknown(report: Report, id: t.Identifier, declared: string[]): void {
  const { name } = id;
  const instead = UNSUPPORTED_GLOBALS.get(name);
  const hint = FUNCTIONS.includes(name)
    ? ` Import it: import { ${name} } from "${PACKAGE}".`
    : didYouMean(name, [...declared, ...FUNCTIONS]) || ' Declare it with "const" or "let".';
  const problem = name === "Promise" ? "cannot be used in this way" : "is not on the board";
  if (instead) report.error("unsupported", id, `${quote(name)} ${problem}. ${instead}`);
  else report.error("unknown-name", id, `${quote(name)} is not declared.${hint}`);
}
