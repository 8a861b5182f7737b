// The part of a script that is made from the sequences. Two comment lines mark it, so that it can
// be made again and leave the user's own code alone.
import { escapeInJson, matchesChecksum, textChecksum } from "@maestro-servo/core/internal";
import { type Settings, sequencesToScript } from "@maestro-servo/core/settings";

export interface BlockForm {
  /** The name of the one sequence that loops. Without it, each sequence is a subroutine. */
  looped?: string | undefined;
  compact: boolean;
  startable: boolean;
}

export interface Block {
  form: BlockForm;
  start: number;
  end: number;
  /** The user has changed its code, which making it again would lose. */
  isEdited: boolean;
}

export type Source = Pick<Settings, "model" | "channels" | "sequences">;

const HEAD = /^# >>> Made from the sequences \((?:all|(".*") looped)(, compact)?(, startable)?\)/m;
const FOOT = /^# <<< End of the sequences \((\w+)\).*\r?\n?/m;
const SUB = /^[ \t]*sub[ \t]+([^\s#]+)/gim;

/** Only the words count, since an editor may change the spacing. */
const wordsOf = (code: string): string => code.replace(/\s+/g, " ").trim();

/** A block's words, without the checksum, which earlier releases worked out in another way. */
const contentOf = (block: string): string => wordsOf(block.replace(FOOT, ""));

function headOf({ looped, compact, startable }: BlockForm): string {
  const name =
    looped !== undefined && escapeInJson(JSON.stringify(looped), /[\u0085\u2028\u2029]/g);
  const words = [name ? `${name} looped` : "all", compact && "compact", startable && "startable"];
  return `# >>> Made from the sequences (${words.filter(Boolean).join(", ")})`;
}

export function findBlock(script: string): Block | undefined {
  const head = HEAD.exec(script);
  if (!head) return undefined;
  const body = script.slice(head.index).replace(/^.*/, "");
  const foot = FOOT.exec(body);
  if (!foot) return undefined;
  try {
    const looped = head[1] && JSON.parse(head[1]);
    return {
      form: { looped, compact: Boolean(head[2]), startable: Boolean(head[3]) },
      start: head.index,
      end: script.length - body.length + foot.index + foot[0].length,
      isEdited: !matchesChecksum(wordsOf(body.slice(0, foot.index)), foot[1]),
    };
  } catch {
    return undefined;
  }
}

function codeOf(source: Source, { looped, compact, startable }: BlockForm): string {
  if (looped === undefined) return sequencesToScript(source, { compact, startable });
  const sequence = source.sequences.findIndex(({ name }) => name === looped);
  if (sequence < 0) throw new Error(`It loops the sequence “${looped}”, which is gone.`);
  return sequencesToScript(source, { compact, startable, sequence, loop: true });
}

export function makeBlock(source: Source, form: BlockForm): string {
  // A script that runs on into a subroutine ends in a call stack error.
  const stop = form.looped === undefined && !form.startable ? "quit\n\n" : "";
  const code = `${stop}${codeOf(source, form).trimEnd()}\n`;
  return `${headOf(form)}. It follows your edits to them.\n${code}# <<< End of the sequences (${textChecksum(wordsOf(code))})\n`;
}

/** The script without the part that can be made again. */
export function ownCode(script: string): string {
  const block = findBlock(script);
  return block && !block.isEdited ? script.slice(0, block.start) + script.slice(block.end) : script;
}

/** The script with its block made again. It throws, with the reason, if that cannot be done. */
export function withCurrentBlock(script: string, source: Source): string {
  const block = findBlock(script);
  if (hasPlainCopy(script, source) && withoutPlainCopy(script, [source]) === script)
    throw new Error(
      "Its copy of the sequences differs from them. Copy them again, on the Sequence tab, for one that follows your edits.",
    );
  if (!block) return script;
  if (block.isEdited) throw new Error("You have changed the code between its marks.");
  const made = makeBlock(source, block.form);
  const isSame = contentOf(made) === contentOf(script.slice(block.start, block.end));
  return isSame ? script : script.slice(0, block.start) + made + script.slice(block.end);
}

export function withLoopRenamed(script: string, from: string, to: string): string {
  const form = findBlock(script)?.form;
  return form?.looped === from
    ? script.replace(HEAD, () => headOf({ ...form, looped: to }))
    : script;
}

const subroutinesOf = (script: string): string[] =>
  Array.from(script.matchAll(SUB), ([, name = ""]) => name.toUpperCase());

/** Takes out the subroutines of some names, each up to its last `return` or `quit`. */
function withoutSubroutines(script: string, names: readonly string[]): [string, string[]] {
  const removed: string[] = [];
  const sections = script.split(/^(?=[ \t]*sub[ \t])/im).map((section) => {
    const name = /^[ \t]*sub[ \t]+([^\s#]+)/i.exec(section)?.[1];
    if (!name || !names.includes(name.toUpperCase())) return section;
    removed.push(name);
    const last = [...section.matchAll(/^[^#\n]*?(?<!\S)(return|quit)(?!\S).*\r?\n?/gim)].at(-1);
    return last ? section.slice(last.index + last[0].length) : "";
  });
  return [sections.join(""), removed];
}

/** The script without its unmarked copy of the sequences, if it has one that is unedited. */
function withoutPlainCopy(script: string, sources: readonly Source[]): string {
  const text = script.replace(/\r\n/g, "\n");
  for (const source of sources) {
    const looping = source.sequences
      .map(({ name }) => name)
      .filter((name) => /^(sub .*\n)?begin\n/.test(text.split(`# ${name}\n`)[1] ?? ""));
    for (const looped of hasPlainCopy(text, source) ? [...looping, undefined] : [])
      for (const compact of [false, true])
        for (const startable of [true, false]) {
          try {
            const code = codeOf(source, { looped, compact, startable }).trimEnd();
            if (text.includes(code)) return text.replace(code, "");
          } catch {
            // A form that cannot be made is not in the script.
          }
        }
  }
  return script;
}

export interface Copied {
  script: string;
  /** The user's work that had to make way, in sentences. */
  losses: string[];
}

/** Puts the sequences in a script. `earlier` is what an unmarked copy in it may have been made from. */
export function withBlock(
  script: string,
  source: Source,
  form: BlockForm,
  earlier: Source,
): Copied {
  const made = makeBlock(source, form);
  const old = findBlock(script);
  const rest = old
    ? script.slice(0, old.start) + script.slice(old.end)
    : withoutPlainCopy(script, [source, earlier]);
  const [own, removed] = withoutSubroutines(rest, subroutinesOf(made));
  const losses = [
    ...(old?.isEdited ? ["Your changes between the marks of the last copy are replaced."] : []),
    ...(removed.length > 0 ? [`These subroutines are replaced: ${removed.join(", ")}.`] : []),
  ];
  // A loop must be reached from the top, and a host starts sequence 0 as subroutine 0. Otherwise the
  // block goes last, where it leaves the numbers of the user's subroutines as they are.
  const firstSub = own.search(/^(?:[ \t]*#.*\r?\n)*[ \t]*sub[ \t]/im);
  const at = firstSub >= 0 && (form.looped !== undefined || form.startable) ? firstSub : own.length;
  const isPlain = form.looped === undefined && !form.startable;
  const top = own.slice(0, at).trimEnd();
  const lead =
    top || (isPlain ? "# Your own code goes here. To play a sequence, write its name." : "");
  const parts = [lead && `${lead}\n`, made, own.slice(at)];
  return { script: parts.filter(Boolean).join("\n"), losses };
}

/** Whether a script with no marks has what looks like a copy of one of the sequences. */
export function hasPlainCopy(script: string, { sequences }: Source): boolean {
  const text = script.replace(/\r\n/g, "\n");
  const isIn = (name: string): boolean =>
    text.includes(`# ${name}\nsub `) || text.includes(`# ${name}\nbegin\n`);
  return !findBlock(script) && sequences.some(({ name }) => isIn(name));
}
