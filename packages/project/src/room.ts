// Why rules do not fit. The compiler speaks of functions and stacks, which their user has never seen.
import { MODELS } from "@maestro-servo/core";
import { compileSketch } from "@maestro-servo/sketch/compiler";
import type { SketchMemory, SketchOptions } from "@maestro-servo/sketch/source";
import { playedBy } from "./rules/rules.ts";
import type { Rule } from "./rules/types.ts";
import { oneLine } from "./rules/write/lines.ts";
import { quoted } from "./words.ts";

function largestPlayed(rules: readonly Rule[], options: SketchOptions): string | undefined {
  const sizes = [...new Set(rules.flatMap(playedBy))].map((name) => {
    const alone = `import { play } from "@maestro-servo/sketch";\nawait play(${oneLine(name)});`;
    return { name, bytes: compileSketch(alone, options).memory?.bytes.used ?? 0 };
  });
  return sizes.sort((a, b) => b.bytes - a.bytes)[0]?.name;
}

/** Undefined if the rules fit. */
export function whyNoRoom(
  memory: SketchMemory | undefined,
  rules: readonly Rule[],
  options: SketchOptions,
): string | undefined {
  if (!memory || Object.values(memory).every(({ used, available }) => used <= available))
    return undefined;
  const { name, family } = MODELS[options.settings?.model ?? "mini24"];
  const { used, available } = memory.bytes;
  const largest = used > available ? largestPlayed(rules, options) : undefined;
  const cures = [
    largest !== undefined &&
      `Shorten ${quoted(largest)}, the largest thing that is played, or give it fewer frames, keys or servos.`,
    "Remove a rule. A second button, or one that waits its turn, takes the most room.",
    rules.some((rule) => "limp" in rule && rule.limp) && "Let fewer rules turn their servos off.",
    rules.some((rule) => rule.kind === "host" && rule.number > 2 * rules.length) &&
      "Give the host's rules lower numbers. Every number below the highest takes room.",
    family === "micro" && "Use a Mini Maestro, which has eight times the memory.",
  ];
  const cause =
    used > available
      ? `This is ${used - available} bytes too much for the ${name}.`
      : `The ${name} cannot keep track of this many rules at once.`;
  const bullets = cures.flatMap((cure) => (cure ? `• ${cure}` : []));
  return [`${cause} To make room:`, ...bullets].join("\n");
}
