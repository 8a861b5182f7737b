import { FIRST_CALL_OPCODE, TABLE_SUBROUTINES } from "../generated/constants.ts";
import type { Model } from "../generated/models.ts";
import { KEYWORDS, OP, OPCODES } from "../generated/opcodes.ts";
import type { Diagnostics } from "./diagnostics.ts";
import { nearest, SYNONYMS } from "./suggest.ts";
import type { Token } from "./tokens.ts";
import { INSTRUCTIONS, isReserved } from "./words.ts";

/** Suggestions cost time, and a file with more mistakes than this is beyond their help. */
const MAX_SUGGESTIONS = 100;

/** A label or a subroutine. Its address is filled in when the compiler reaches it. */
export interface Definition {
  token: Token;
  address: number;
  opcode: number;
}

/** The labels and subroutines of a script, which may be used before they are defined. */
export class Names {
  readonly labels = new Map<string, Definition>();
  readonly subroutines = new Map<string, Definition>();
  readonly #source: string;
  readonly #report: Diagnostics;

  constructor(source: string, tokens: readonly Token[], model: Model, report: Diagnostics) {
    this.#source = source;
    this.#report = report;
    for (let index = 0; index < tokens.length; index++) {
      const token = tokens[index] as Token;
      const { word } = token;
      if (word === "") continue;
      if (word === "GOTO") index++;
      else if (word === "SUB") this.#defineSubroutine(tokens[++index], model);
      else if (word.endsWith(":"))
        this.#define(this.labels, "label", word.slice(0, -1), token, OP.JUMP);
    }
  }

  /** The label that follows a `goto`. */
  label(token: Token): Definition | undefined {
    const name = token.word || this.#source.slice(token.start, token.end);
    const label = this.labels.get(name);
    if (label) return label;
    const hint = this.subroutines.has(name)
      ? " It is a subroutine: write its name alone to call it."
      : this.#suggest(name, this.labels.keys());
    this.#report.error(
      "unknown-label",
      token,
      `There is no label ${this.#report.quote(token)}.${hint}`,
    );
    return undefined;
  }

  unknownWord(token: Token): void {
    const { word } = token;
    const hint = this.labels.has(word)
      ? ' It is a label: write "goto" before it.'
      : this.#suggest(word, this.#words(), SYNONYMS[word]);
    this.#report.error(
      "unknown-word",
      token,
      `${this.#report.quote(token)} is not a command, a number or a subroutine.${hint}`,
    );
  }

  *#words(): Generator<string> {
    for (const { name, operand } of OPCODES) if (!operand) yield name;
    yield* Object.keys(KEYWORDS);
    yield* this.subroutines.keys();
  }

  #suggest(word: string, candidates: Iterable<string>, synonym?: string): string {
    const match =
      synonym ?? (this.#report.list.length < MAX_SUGGESTIONS && nearest(word, candidates));
    return match ? ` Did you mean "${match.toLowerCase()}"?` : "";
  }

  #defineSubroutine(token: Token | undefined, model: Model): void {
    if (!token) return;
    if (token.word === "" || isReserved(token.word)) {
      this.#report.error(
        "reserved-name",
        token,
        `${this.#report.quote(token)} cannot name a subroutine: it is a number or a built-in word.`,
      );
      return;
    }
    const number = this.subroutines.size;
    if (number === TABLE_SUBROUTINES && !INSTRUCTIONS.get("CALL")?.models.includes(model)) {
      this.#report.error(
        "too-many-subroutines",
        token,
        `The Micro Maestro holds at most ${TABLE_SUBROUTINES} subroutines.`,
      );
    }
    this.#define(
      this.subroutines,
      "subroutine",
      token.word,
      token,
      number < TABLE_SUBROUTINES ? FIRST_CALL_OPCODE + number : OP.CALL,
    );
  }

  #define(
    table: Map<string, Definition>,
    kind: string,
    name: string,
    token: Token,
    opcode: number,
  ): void {
    const earlier = table.get(name);
    if (!earlier) table.set(name, { token, address: 0, opcode });
    else
      this.#report.error(
        `duplicate-${kind}`,
        token,
        `The ${kind} ${this.#report.quote(token)} is already defined on line ${earlier.token.line}.`,
      );
  }
}
