import { SCRIPT_MAX } from "../generated/constants.ts";
import { isReserved } from "../script/words.ts";
import type { Step } from "./steps.ts";

/** A sequence, ready to be written as script. */
export interface Part {
  name: string;
  subroutine: string;
  steps: Step[];
}

export interface Form {
  loop: boolean;
  startable: boolean;
}

/** A name as a comment. A line break in it would turn the rest into code. */
export const comment = (name: string): string =>
  `# ${name.replace(/[\r\n\u0085\u2028\u2029]+/g, " ")}`;

/** A duration as one or more delays that each fit a script's signed number. */
export function splitDelay(ms: number): number[] {
  return ms > SCRIPT_MAX ? [SCRIPT_MAX, ...splitDelay(ms - SCRIPT_MAX)] : [ms];
}

/** Pololu's subroutine names, changed only where those would not compile. */
export function subroutineNames(names: readonly string[], helpers: Iterable<string>): string[] {
  const taken = new Set(Array.from(helpers, (name) => name.toUpperCase()));
  const take = (name: string): boolean => {
    const key = name.toUpperCase();
    return key !== "" && !isReserved(key) && !taken.has(key) && Boolean(taken.add(key));
  };
  const wanted = names.map((name) => name.replace(/\s+/g, "_").replace(/\W/g, ""));
  const granted = wanted.map(take);
  return wanted.map((name, index) => {
    if (granted[index]) return name;
    let other = `${/^\d*$/.test(name) ? "sequence" : name}_${index}`;
    while (!take(other)) other += "_";
    return other;
  });
}

/** Puts each sequence's lines in its subroutine or loop, followed by the helpers. */
export function assemble(
  parts: readonly Part[],
  bodies: readonly string[],
  helpers: readonly string[],
  { loop, startable }: Form,
): string {
  const head = startable
    ? "# At power-up, do nothing. A host starts each sequence by its number.\nquit\n\n"
    : "";
  const blocks = parts.map(({ name, subroutine }, index) => {
    const entry = loop && !startable ? "" : `sub ${subroutine}\n`;
    const body = loop
      ? `begin\n${bodies[index]}repeat\n`
      : `${bodies[index]}  ${startable ? "quit" : "return"}\n`;
    return `${comment(name)}\n${entry}${body}`;
  });
  return [head + blocks.join(""), ...helpers, ...(loop ? [""] : [])].join("\n");
}
