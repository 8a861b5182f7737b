import type { OpcodeInfo } from "../../generated/opcodes.ts";
import { arithmeticOf } from "../../protocol/arithmetic.ts";
import type { Path, Value } from "./path.ts";

const REACHING = ["PICK", "ROLL", "PEEK", "POKE"];

/** The values that an instruction needs on the stack. PICK and its kin reach below their own. */
export function valuesNeeded({ name, pops }: OpcodeInfo, path: Path, fromTop: boolean): number {
  const index = path.stack.at(-1);
  if (typeof index !== "number" || index < 0 || !REACHING.includes(name)) return pops.length;
  // PEEK and POKE count from the bottom, which a subroutine on its own cannot see.
  return fromTop || name === "PICK" || name === "ROLL" ? pops.length + index + 1 : pops.length;
}

function reach(name: string, [first, second]: Value[], path: Path, seesBottom: boolean): void {
  const { stack } = path;
  const index = name === "POKE" ? second : first;
  const known =
    typeof index === "number" && index >= 0 && (seesBottom || name === "PICK" || name === "ROLL");
  if (!known) {
    if (name === "PICK" || name === "PEEK") stack.push(path.forgotten());
    else path.forgetValues();
  } else if (name === "PICK") stack.push(stack.at(-1 - index) as Value);
  else if (name === "ROLL") stack.push(...stack.splice(-1 - index, 1));
  else if (name === "PEEK") stack.push(stack[index] as Value);
  else stack[index] = first as Value;
}

/** The result where one known operand decides it, as in a guard such as `0 and anything`. */
function settled(name: string, taken: Value[]): number | undefined {
  if (["LOGICAL_AND", "BITWISE_AND", "TIMES"].includes(name) && taken.includes(0)) return 0;
  return name === "LOGICAL_OR" && taken.some((value) => typeof value === "number" && value !== 0)
    ? 1
    : undefined;
}

/** Pushes what an instruction leaves, given the values that it took. */
export function applyEffect(
  { name, pops, pushes }: OpcodeInfo,
  taken: Value[],
  path: Path,
  seesBottom: boolean,
): void {
  const operation = arithmeticOf(name);
  if (operation) {
    const unknowns = taken.filter((value) => typeof value !== "number");
    const result = unknowns.length
      ? settled(name, taken)
      : operation(taken[0] as number, taken[1] as number);
    const source = unknowns.find((value) => value.testedAt !== undefined) ?? unknowns[0];
    path.stack.push(result === undefined ? (source ?? path.forgotten()) : (result << 16) >> 16);
  } else if (REACHING.includes(name)) {
    reach(name, taken, path, seesBottom);
  } else if (name === "DEPTH") {
    if (!seesBottom) path.doubt();
    path.stack.push(seesBottom ? path.stack.length : {});
  } else {
    // The spec's stack picture says where each value goes. A name that is new is a new reading.
    for (const pushed of pushes) path.stack.push(taken[pops.indexOf(pushed)] ?? {});
  }
}
