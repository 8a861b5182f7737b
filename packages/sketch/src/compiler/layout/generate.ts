// Code generation for one routine. A variable is a slot of the stack, and its last use consumes it.

import { MAX_PICK } from "@maestro-servo/core/protocol";
import { number } from "../build.ts";
import { repeated, sink } from "../helpers.ts";
import type { Label, Node, NodeOf, Routine, Variable } from "../tree.ts";
import { alwaysPauses, contains, walk } from "../walk.ts";
import { Coroutine, startOfFrame } from "./coroutine.ts";
import { fetchItem, slotsOf, storeItem } from "./indexed.ts";
import { layOutFork } from "./scheduler.ts";
import type { Stack } from "./stack.ts";

/** A labelled block that is being written. */
interface OpenBlock {
  label: Label;
  serial: number;
  gives: boolean;
  /** Set by the first exit. From then on, the slots under the block must stay as they are. */
  exit?: { name: string; depth: number };
}

/** `x = x + 1` rolls x up and down again, if it is no deeper than this. */
const UPDATE_IN_PLACE = 3;

/** Whether a value is plain arithmetic that reads the variable once. */
function isUpdate(variable: Variable, value: Node): boolean {
  let [reads, plain] = [0, true];
  walk(value, (node) => {
    if (node.kind === "get" && node.variable === variable) reads++;
    plain &&= node.kind === "op" || node.kind === "number" || node.kind === "get";
  });
  return plain && reads === 1;
}

export class Generator {
  readonly stack: Stack;
  coroutine: Coroutine | undefined;
  /** The uses of each variable that are still to be written. After the last, its slot can go. */
  readonly #uses = new Map<Variable, number>();
  readonly #blocks: OpenBlock[] = [];
  /** The slots below this index are older than the current branch or loop, so they must not be removed. */
  #floor: number;
  /** The label of the routine's outermost block. An exit to it is a return. */
  #outermost: Label | undefined;
  /** The `idle` flags of the open blocks, which every pause clears. */
  readonly #idle: Variable[] = [];
  /** Whether the innermost loop has a reachable `while`, so that the code after it is reachable. */
  #leftLoop = false;
  /** The variable that is being updated in place. */
  #updating: Variable | undefined;

  constructor(stack: Stack) {
    this.stack = stack;
    this.#floor = stack.base;
  }

  /** Writes the top-level code or an exported function, which ends in `quit`. */
  program(body: readonly Node[]): void {
    for (const node of body) this.#count(node, 1);
    for (const node of body) this.#node(node);
    this.stack.leave("quit");
  }

  /** Writes a subroutine. A routine that pauses has a frame of `frameSize`. */
  routine({ name, parameters, body, pauses, at }: Routine, frameSize: number): void {
    const { stack } = this;
    stack.at = at;
    for (const parameter of parameters) {
      stack.push();
      stack.name(parameter);
    }
    if (pauses) {
      const stepsOthers = contains(
        body,
        (node) => node.kind === "fork" || (node.kind === "call" && node.routine.pauses),
      );
      this.coroutine = new Coroutine(stack, name || "task", frameSize, stepsOthers);
    }
    this.#outermost = body.kind === "block" ? body.label : undefined;
    this.#count(body, 1);
    this.#node(body);
    this.#return(body.range !== undefined);
  }

  #return(gives: boolean): void {
    this.stack.dropTo(this.stack.base, gives);
    if (this.coroutine) this.coroutine.finish(Number(gives));
    else this.stack.leave("return");
  }

  /** Adds `change` to the number of remaining uses, for each use of a variable in `root`. */
  #count(root: Node, change: number): void {
    walk(root, (node) => {
      if (node.kind === "get" || node.kind === "set") this.#use(node.variable, change);
    });
  }

  #use(variable: Variable, change: number): number {
    const left = (this.#uses.get(variable) ?? 0) + change;
    this.#uses.set(variable, left);
    return left;
  }

  #node(node: Node): void {
    const { stack } = this;
    const { at } = stack;
    stack.at = node.at ?? at;
    this.#write(node);
    if (alwaysPauses(node)) this.#paused();
    stack.at = at;
  }

  /** Clears the `idle` flags, to record that the code has paused. See `withPause`. */
  #paused(): void {
    for (const idle of this.#idle) this.#set(idle, number(0));
  }

  #write(node: Node): void {
    const { stack } = this;
    switch (node.kind) {
      case "number":
        stack.word(node.value);
        stack.push();
        break;
      case "get":
        this.#get(node.variable);
        break;
      case "let":
        this.#let(node.variable, node.value);
        break;
      case "set":
        this.#use(node.variable, -1);
        this.#set(node.variable, node.value);
        break;
      case "op":
        for (const arg of node.args) this.#node(arg);
        stack.write(node.code, node.mayOverflow);
        stack.reachable &&= node.code.at(-1) !== "quit";
        stack.pop(node.args.length);
        stack.push(node.range ? 1 : 0);
        break;
      case "if":
        if (!this.#item(node)) this.#if(node);
        break;
      case "block":
        this.#block(node);
        break;
      case "exit":
        this.#exit(node);
        break;
      case "loop":
        this.#loop(node);
        break;
      case "while":
        this.#while(node.test);
        break;
      case "call":
        this.#call(node);
        break;
      case "pause":
        if (node.deadline) this.#node(node.deadline);
        this.coroutine?.pause(node.deadline ? "sleep" : "poll");
        break;
      case "fork":
        this.#count(node, -1);
        layOutFork(stack, node, () => {
          // Where no other task is running, the scheduler need never pause.
          if (this.coroutine) this.coroutine.pause("now");
          else {
            stack.write(["get_ms"]);
            stack.push();
          }
          if (!alwaysPauses(node)) this.#paused();
        });
        break;
      case "placeholder":
        throw new Error(`The placeholder "${node.request.kind}" was not linked.`);
    }
  }

  /** Whether a slot can leave the stack here without unbalancing the stack on another path. */
  #canRemove(variable: Variable, index: number): boolean {
    const { layout, depth } = this.stack;
    if (index < this.#floor || depth - 1 - index > MAX_PICK) return false;
    if (variable.topLevel && (!layout.options.saveValues || layout.pinned.has(variable)))
      return false;
    return this.#blocks.every(({ exit }) => index >= (exit?.depth ?? 0));
  }

  #get(variable: Variable): void {
    const { stack } = this;
    const index = stack.indexOf(variable);
    const isLast = this.#use(variable, -1) === 0;
    if (index < 0) stack.fetchPinned(stack.layout.pinnedSlot(variable));
    else if (variable === this.#updating || (isLast && this.#canRemove(variable, index)))
      stack.take(index);
    else stack.fetch(index);
  }

  #let(variable: Variable, value: Node): void {
    const { stack } = this;
    if (!stack.layout.pinned.has(variable)) {
      this.#node(value);
      stack.name(variable);
    } else if (value.kind !== "number" || value.value !== stack.layout.initialValue(variable))
      this.#set(variable, value);
  }

  #set(variable: Variable, value: Node): void {
    const { stack } = this;
    const floor = this.#floor;
    const index = stack.indexOf(variable);
    const [slot, distance] = [stack.slots[index], stack.depth - 1 - index];
    if (slot && distance === 0 && value.kind === "number") {
      stack.write(["drop", value.value]);
      return;
    }
    const updates = isUpdate(variable, value);
    const inPlace = updates && slot && distance <= UPDATE_IN_PLACE;
    // The value's code must not take the slot away, nor move those around it during an update.
    this.#use(variable, 1);
    if (updates) this.#floor = Infinity;
    if (inPlace) this.#updating = variable;
    this.#node(value);
    [this.#floor, this.#updating] = [floor, undefined];
    this.#use(variable, -1);
    if (inPlace) {
      stack.write(sink(distance));
      stack.pop();
      stack.insert(index, slot);
    } else if (slot) stack.store(stack.indexOf(variable));
    else stack.storePinned(stack.layout.pinnedSlot(variable));
  }

  /** Writes a branch or a loop's body, which must leave the slots under it in place. */
  #inRegion(write: () => void): void {
    const floor = this.#floor;
    this.#floor = this.stack.depth;
    write();
    this.#floor = floor;
  }

  /** Writes an access to an array's item with no branches. Returns false if that cannot be done. */
  #item(node: NodeOf<"if">): boolean {
    const slots = node.item && slotsOf(this.stack, node.item.items);
    if (!node.item || !slots) return false;
    const { items, index, value } = node.item;
    const operands = value ? [value, index] : [index];
    const floor = this.#floor;
    this.#count(node, -1);
    // Taking an operand from under the items would move them.
    this.#floor = Math.max(floor, this.stack.indexOf(items.at(-1) as Variable) + 1);
    for (const operand of operands) this.#count(operand, 1);
    for (const operand of operands) this.#node(operand);
    this.#floor = floor;
    (value ? storeItem : fetchItem)(this.stack, slots);
    return true;
  }

  #if({ test, yes, no, range }: NodeOf<"if">): void {
    const { stack } = this;
    this.#node(test);
    const { reachable } = stack;
    stack.write(["if"]);
    stack.pop();
    this.#inRegion(() => {
      this.#node(yes);
      stack.pop(range ? 1 : 0);
      // After a branch that does not come back, the other needs no jump around it.
      const joins = stack.reachable && !(no.kind === "block" && no.body.length === 0);
      if (reachable) stack.resume(joins ? "else" : "endif");
      this.#node(no);
      if (joins) stack.resume("endif");
    });
  }

  #block({ body, label, idle, range }: NodeOf<"block">): void {
    const { stack } = this;
    const gives = range !== undefined;
    const block: OpenBlock = { label: label as Label, serial: stack.serial, gives };
    if (label) this.#blocks.push(block);
    if (idle) this.#idle.push(idle);
    for (const node of body) this.#node(node);
    if (idle) this.#idle.pop();
    if (label) this.#blocks.pop();
    // Where only exits give the value, the end of the block is never reached.
    if (gives && !body.at(-1)?.range) {
      stack.word(0);
      stack.push();
    }
    stack.cutTo(this.#under(block), gives);
    if (block.exit) stack.resume(`${block.exit.name}:`);
  }

  /** The number of slots that were there before a block, and still are. */
  #under({ serial }: OpenBlock): number {
    return this.stack.slots.findLastIndex((slot) => slot.serial < serial) + 1;
  }

  #exit({ label, value }: NodeOf<"exit">): void {
    const { stack } = this;
    if (value) this.#node(value);
    const block = this.#blocks.findLast((open) => open.label === label) as OpenBlock;
    if (label === this.#outermost) this.#return(block.gives);
    else if (stack.reachable) {
      block.exit ??= { name: stack.layout.names.take(label.name), depth: this.#under(block) };
      stack.dropTo(block.exit.depth, block.gives);
      stack.leave(`goto ${block.exit.name}`);
    }
    stack.pop(value ? 1 : 0);
  }

  #loop({ body }: NodeOf<"loop">): void {
    const { stack } = this;
    const [{ reachable }, outer] = [stack, this.#leftLoop];
    this.#leftLoop = false;
    stack.write(["begin"]);
    this.#inRegion(() => {
      for (const node of body) this.#node(node);
    });
    if (reachable) stack.resume("repeat");
    stack.reachable = this.#leftLoop;
    this.#leftLoop = outer;
  }

  #while(test: Node): void {
    const { stack } = this;
    if (test.kind === "number" && test.value !== 0) return;
    this.#node(test);
    this.#leftLoop ||= stack.reachable;
    stack.write(["while"]);
    stack.pop();
  }

  #call(node: NodeOf<"call">): void {
    const { routine, args, range } = node;
    const { stack, coroutine } = this;
    const padding = stack.layout.options.padding.get(node) ?? 0;
    stack.write(repeated(padding, [0]));
    stack.push(padding);
    for (const arg of args) this.#node(arg);
    const base = stack.depth - args.length;
    const call = (): void => {
      if (stack.reachable)
        stack.word(stack.layout.routine(node, stack.anchored ? base : undefined));
    };
    stack.pop(args.length);
    if (routine.pauses && coroutine) {
      const size = stack.layout.frameSize(routine);
      stack.write([...startOfFrame(size, args.length), "get_ms", "begin"]);
      stack.push(size, `the call of ${routine.name || "a function"}`);
      call();
      if (routine.ends) stack.write(["dup", "while"]);
      coroutine.pause("now");
      if (!alwaysPauses(node)) this.#paused();
      stack.write(["repeat"]);
      stack.pop();
      stack.reachable &&= routine.ends;
      stack.dropTo(base + (range ? 1 : 0), false);
      stack.pop(size);
    } else call();
    // This `quit` is never reached. It tells a script checker that the code does not fall through.
    if (!routine.ends) stack.leave("quit");
    stack.push(range ? 1 : 0);
    stack.cutTo(stack.depth - padding - (range ? 1 : 0), range !== undefined);
  }
}
