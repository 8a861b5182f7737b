import type { Rule } from "@maestro-servo/project";
import {
  changeRule,
  KINDS,
  newRule,
  quoted,
  readRules,
  reviewRules,
} from "@maestro-servo/project/internal";
import { readableSketch } from "@maestro-servo/sketch/internal";
import { computed } from "@preact/signals";
import { useWorkspace } from "../../parts/context.ts";
import { isEmptyProgram } from "../../state/project.ts";
import type { Workspace } from "../../state/workspace.ts";

const REMOVE = "remove ";

/** The rules of the open project, and the ways to change them. */
export class RulesEditor {
  readonly workspace: Workspace;

  /** The project, with its settings as the board would store them. */
  readonly prop = computed(() => {
    const { current, fitted } = this.workspace.project;
    return { ...current.value, settings: fitted.value.settings };
  });

  /** A sketch that was made from rules, and then changed by hand, still has them in its comments. */
  readonly #found = computed((): { rules: readonly Rule[]; damage?: string } => {
    const program = this.workspace.project.program.value;
    if (program.kind === "rules") return program;
    try {
      const { kind, source = "" } = program;
      return (
        readRules(kind === "sketch" ? source : (readableSketch(source)?.source ?? "")) ?? {
          rules: [],
        }
      );
    } catch (error) {
      return { rules: [], damage: (error as Error).message };
    }
  });

  readonly rules = computed(() => this.#found.value.rules);
  /** Why the rules in the sketch cannot be read, if they cannot. */
  readonly damage = computed(() => this.#found.value.damage);
  /** The user has changed what the rules made, so that it may do something else. */
  readonly isTakenOver = computed(
    () => this.rules.value.length > 0 && this.workspace.project.program.value.kind !== "rules",
  );
  readonly hasOtherScript = computed(
    () => this.rules.value.length === 0 && !isEmptyProgram(this.workspace.project.program.value),
  );
  /** What is wrong with the rules, or worth knowing about them. */
  readonly remarks = computed(() => reviewRules(this.rules.value, this.prop.value));
  /** The quoted title of the rule that the last step of the history removed. */
  readonly removed = computed(() => {
    const label = this.workspace.project.opened.value?.history.toUndo.value?.label;
    return label?.startsWith(`${REMOVE}“`) ? label.slice(REMOVE.length) : undefined;
  });

  constructor(workspace: Workspace) {
    this.workspace = workspace;
  }

  #setRules(label: string, rules: readonly Rule[]): void {
    this.workspace.project.edit(label, {
      program: rules.length > 0 ? { kind: "rules", rules } : { kind: "script", source: "" },
    });
  }

  changeRule(index: number, patch: Partial<Rule>): void {
    const rules = this.rules.value;
    const changed = changeRule(rules[index] as Rule, patch, this.prop.value);
    this.#setRules(`change rule ${index + 1}`, rules.with(index, changed));
  }

  moveUp(index: number): void {
    const [above, rule] = this.rules.value.slice(index - 1) as [Rule, Rule];
    this.#setRules("move a rule", this.rules.value.toSpliced(index - 1, 2, rule, above));
  }

  removeRule(index: number): void {
    const { title } = KINDS[(this.rules.value[index] as Rule).kind];
    this.#setRules(REMOVE + quoted(title), this.rules.value.toSpliced(index, 1));
  }

  async #replaceScript(rules: readonly Rule[], loss: string, action: string): Promise<void> {
    const { messages, project } = this.workspace;
    const undo = "Undo rules";
    const text = `“${undo}”, at the top of the page, brings it back.`;
    if (await messages.confirm({ title: `${action}?`, text, losses: [loss], action }))
      project.replace(undo, { program: { kind: "rules", rules } });
  }

  async addRule(kind: Rule["kind"]): Promise<void> {
    const rules = [...this.rules.value, newRule(kind, this.rules.value, this.prop.value)];
    const loss = "A board has one script, so rules replace the one on the Script tab.";
    if (this.hasOtherScript.value) await this.#replaceScript(rules, loss, "Replace the script");
    else this.#setRules("add a rule", rules);
  }

  backToRules(): Promise<void> {
    const loss = "What you changed on the Script tab is lost.";
    return this.#replaceScript(this.rules.value, loss, "Go back to the rules");
  }
}

export const useRulesEditor = (): RulesEditor => useWorkspace().part(RulesEditor);
