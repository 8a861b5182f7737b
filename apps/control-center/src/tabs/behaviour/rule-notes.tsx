// What stands under a rule's sentence: how to wire or call it, and what is wrong with it.
import type { HostRule, ProjectDiagnostic, Rule } from "@maestro-servo/project";
import { arduinoLines, PARTS } from "@maestro-servo/project/internal";
import { MODELS } from "@maestro-servo/web";
import type { JSX } from "preact";
import { useWorkspace } from "../../parts/context.ts";
import { Button } from "../../parts/controls.tsx";
import { CopyLine } from "../../parts/copy-line.tsx";
import { useRulesEditor } from "./state.ts";

function HostCall({ rule, label }: { rule: HostRule; label: string }): JSX.Element {
  const { board, build, driving } = useWorkspace();
  const isOnBoard = build.script.value === board.applied.value.script;
  const ask = async (): Promise<void> => {
    await driving.stop();
    await board.client().restartScriptAtSubroutine(rule.number);
  };
  const line =
    rule.from === "computer"
      ? `await maestro.restartScriptAtSubroutine(${rule.number});`
      : arduinoLines(rule, build.wanted.value.settings);
  return (
    <div class="row">
      <CopyLine label={`${label} line`} line={line} />
      <Button
        whyNot={board.whyNoBoard.value || (!isOnBoard && "Upload the rules first.")}
        title="Asks the board as the host would"
        onClick={ask}
      >
        Try number {rule.number}
      </Button>
    </div>
  );
}

function Remark({ severity, message, fix }: ProjectDiagnostic): JSX.Element {
  const { project } = useWorkspace();
  // A warning with no cure is only worth knowing.
  if (severity === "warning" && !fix) return <p class="muted small">{message}</p>;
  return (
    <p class={severity === "error" ? "callout bad row" : "callout warn row"}>
      <span>{message}</span>
      {fix && <Button onClick={() => project.edit("mend a rule", fix.project)}>{fix.label}</Button>}
    </p>
  );
}

function WiringNote({ rule }: { rule: Rule }): JSX.Element | null {
  const { model } = useWorkspace().project.settings.value;
  if (!("when" in rule) || !rule.when.part) return null;
  const { is, wiring } = PARTS[rule.when.part];
  const hasPullup = is === "low" && MODELS[model].pullupChannels.includes(rule.when.channel);
  return (
    <p class="muted small">
      Wiring:{" "}
      {hasPullup ? "Between the signal pin and ground. This channel has its own resistor." : wiring}
    </p>
  );
}

export function RuleNotes({ rule, index }: { rule: Rule; index: number }): JSX.Element {
  const editor = useRulesEditor();
  const remarks = editor.remarks.value.filter((remark) => remark.rule === index);
  const isLastSwitch = editor.rules.value.findLastIndex(({ kind }) => kind === "switch") === index;
  return (
    <>
      {rule.kind === "host" && <HostCall rule={rule} label={`Rule ${index + 1}`} />}
      <WiringNote rule={rule} />
      {isLastSwitch && (
        <p class="muted small">
          For another servo on the same switch, add another of these rules with the same input. If
          that servo faces the other way, swap its two positions.
        </p>
      )}
      {remarks.map((remark) => (
        <Remark key={remark.message} {...remark} />
      ))}
    </>
  );
}
