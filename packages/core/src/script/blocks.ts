import { OP } from "../generated/opcodes.ts";
import type { Diagnostics } from "./diagnostics.ts";
import type { Emitter } from "./emitter.ts";
import type { Token } from "./tokens.ts";

interface Block {
  kind: "begin" | "if";
  token: Token;
  start: number;
  /** Jumps that go to the block's end. */
  exits: number[];
  hasElse: boolean;
}

const CLOSERS = { begin: "repeat", if: "endif" } as const;

/** Compiles loops and conditionals to jumps. It keeps its own stack, so nesting has no limit. */
export class Blocks {
  readonly #out: Emitter;
  readonly #report: Diagnostics;
  readonly #open: Block[] = [];
  readonly #counts = { begin: 0, if: 0 };

  constructor(out: Emitter, report: Diagnostics) {
    this.#out = out;
    this.#report = report;
  }

  begin(token: Token): void {
    this.#push("begin", token, []);
  }

  while(token: Token): void {
    const block = this.#open.at(-1);
    if (block?.kind === "begin") block.exits.push(this.#out.jump(OP.JUMP_Z, token));
    else
      this.#report.error(
        "unmatched-keyword",
        token,
        '"while" must be directly inside "begin" … "repeat", and not within an "if".',
      );
  }

  repeat(token: Token): void {
    const block = this.#innermost("begin", token);
    if (!block) return;
    this.#out.patch(this.#out.jump(OP.JUMP, token), block.start);
    this.#close(block);
  }

  if(token: Token): void {
    this.#push("if", token, [this.#out.jump(OP.JUMP_Z, token)]);
  }

  else(token: Token): void {
    const block = this.#innermost("if", token);
    if (!block) return;
    if (block.hasElse)
      this.#report.error(
        "unmatched-keyword",
        token,
        `The "if" on line ${block.token.line} already has an "else".`,
      );
    const skip = this.#out.jump(OP.JUMP, token);
    this.#land(block);
    block.exits = [skip];
    block.hasElse = true;
  }

  endif(token: Token): void {
    const block = this.#innermost("if", token);
    if (block) this.#close(block);
  }

  finish(): void {
    for (const block of this.#open) this.#unclosed(block);
  }

  #push(kind: Block["kind"], token: Token, exits: number[]): void {
    this.#open.push({ kind, token, start: this.#out.address, exits, hasElse: false });
    this.#counts[kind]++;
  }

  /** The innermost open block of a kind. Blocks inside it were left open by mistake. */
  #innermost(kind: Block["kind"], token: Token): Block | undefined {
    if (this.#counts[kind] === 0) {
      this.#report.error(
        "unmatched-keyword",
        token,
        `${this.#report.quote(token)} has no "${kind}" before it.`,
      );
      return undefined;
    }
    while (true) {
      const block = this.#open.at(-1) as Block;
      if (block.kind === kind) return block;
      this.#unclosed(block);
      this.#close(block);
    }
  }

  #land({ exits }: Block): void {
    for (const exit of exits) this.#out.patch(exit, this.#out.address);
  }

  #close(block: Block): void {
    this.#land(block);
    this.#open.pop();
    this.#counts[block.kind]--;
  }

  #unclosed({ kind, token }: Block): void {
    this.#report.error("unclosed-block", token, `This "${kind}" has no "${CLOSERS[kind]}".`);
  }
}
