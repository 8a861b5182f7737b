// The shapes of a sketch's text.
import { escapeInJson } from "@maestro-servo/core/internal";

const COMMENT_WIDTH = 90;
/** The longest time that a sketch can work out in ms as it runs. */
const MAX_COMPUTED_SECONDS = 32;

/** Lines, nested at will. `false` is a line that is left out. */
export type Lines = string | false | readonly Lines[];

export function flatten(lines: Lines): string[] {
  if (lines === false) return [];
  return typeof lines === "string" ? [lines] : lines.flatMap(flatten);
}

/** JSON with nothing in it that ends a line of JavaScript. */
export const oneLine = (value: unknown): string =>
  escapeInJson(JSON.stringify(value), /[\u2028\u2029]/g);

export const indent = (...body: Lines[]): Lines => flatten(body).map((line) => `  ${line}`);
export const block = (head: string, ...body: Lines[]): Lines => [`${head} {`, indent(body), "}"];
export const forever = (...body: Lines[]): Lines => block("while (true)", body);

/** No character of `text` can end the comment. */
export function comment(text: string): Lines {
  const lines = ["//"];
  for (const word of text.split(/[\s\p{Cc}]+/u)) {
    const last = lines.pop() as string;
    if (last.length + word.length < COMMENT_WIDTH || last === "//") lines.push(`${last} ${word}`);
    else lines.push(last, `// ${word}`);
  }
  return lines;
}

export interface Task {
  name: string;
  about: Lines;
  body: Lines;
}

export const declare = ({ name, about, body }: Task): Lines => [
  about,
  block(`async function ${name}()`, body),
];

/** Each runner is a function's name or text, or the lines of an async function. */
export function race(...runners: Lines[]): Lines {
  const short = `await race(${runners.join(", ")});`;
  if (runners.every((each) => typeof each === "string") && short.length < COMMENT_WIDTH)
    return short;
  const each = runners.map((runner) =>
    typeof runner === "string" ? `${runner},` : ["async () => {", indent(runner), "},"],
  );
  return ["await race(", indent(each), ");"];
}

/** Runs one of some bodies, by a value from 1 to their number. */
export function choose(value: string, bodies: readonly Lines[]): Lines {
  const cases = bodies.map((body, index) => [
    index < bodies.length - 1 ? `case ${index + 1}:` : "default:",
    indent(body, "break;"),
  ]);
  return bodies.length > 1 ? block(`switch (${value})`, cases) : bodies;
}

export const sleep = (seconds: number): string => `await sleep(${Math.round(seconds * 1000)});`;

export function sleepBetween(a: number, b: number): string {
  const [min, max] = [Math.min(a, b), Math.max(a, b)];
  if (min === max) return sleep(max);
  return max <= MAX_COMPUTED_SECONDS
    ? `await sleep(random(${min * 1000}, ${max * 1000}));`
    : `for (let seconds = random(${min}, ${max}); seconds > 0; seconds--) ${sleep(1)}`;
}
