// Rules that contradict each other, and the rule or the change that was probably meant.
import { toUs } from "@maestro-servo/core";
import { isServo, type Sequence } from "@maestro-servo/core/settings";
import { error, warning } from "../diagnostics.ts";
import type { ProjectDiagnostic, ProjectFix } from "../types.ts";
import { channelName, listed, quoted } from "../words.ts";
import type { Context } from "./descriptor.ts";
import { driving, replacing } from "./fixes.ts";
import { KINDS } from "./kinds.ts";
import { asPlayed, drivesOf, movedBy, movedByRules, type Prop, sequenceNamed } from "./prop.ts";
import { inputOf, isLimp, isSameCondition, ofKind, playedBy, sortedSet } from "./rules.ts";
import type { CycleRule, Rule, SwitchRule } from "./types.ts";

/** Reports two rules that start playing on one press, unless the later one waits its turn. */
export function samePress(rule: Rule, { rules }: Context): ProjectDiagnostic[] {
  if (!("when" in rule) || playedBy(rule).length === 0) return [];
  if ("interrupts" in rule && rule.interrupts === false) return [];
  const twins = rules.filter(
    (other) =>
      "when" in other && playedBy(other).length > 0 && isSameCondition(other.when, rule.when),
  );
  const [first = rule] = twins;
  if (first === rule) return [];
  const cycle: CycleRule = {
    kind: "cycle",
    when: rule.when,
    plays: twins.flatMap(playedBy),
    ...(twins.every(isLimp) && { limp: true }),
  };
  const title = quoted(KINDS.cycle.title);
  // Two such rules could be uploaded before there was a cycle, so they are still allowed.
  const report = twins.some(({ kind }) => kind === "cycle") ? error : warning;
  return [
    report(
      "same-press",
      `Rule ${rules.indexOf(first) + 1} starts at the same moment, so one cuts the other off. To play them in turn, use one ${title} rule (a "cycle"). To play both, make this one wait.`,
      replacing(`Use one ${title} rule`, rules, twins, cycle),
    ),
  ];
}

/** The rules that share one input, or else one rule that has no input. */
interface Team {
  rules: Rule[];
  sequences: Sequence[];
  /** For each servo that the team's sequences turn on, the targets that they give it. */
  targets: Map<number, Set<number>>;
}

function teamsOf({ rules, prop }: Context): Team[] {
  const leaderOf = (rule: Rule): Rule | undefined =>
    inputOf(rule) === undefined ? rule : rules.find((other) => inputOf(other) === inputOf(rule));
  return [...new Set(rules.map(leaderOf))].map((leader) => {
    const members = rules.filter((rule) => leaderOf(rule) === leader);
    const names = [...new Set(members.flatMap(playedBy))];
    const sequences = names.flatMap((name) => sequenceNamed(name, prop) ?? []);
    const targets = new Map<number, Set<number>>();
    for (const { name, frames } of sequences) {
      for (const channel of movedBy(name, prop)) {
        const settings = prop.settings.channels[channel];
        if (!settings || !isServo(settings)) continue;
        const values = targets.get(channel) ?? new Set();
        for (const frame of frames) values.add(frame.targets[channel] ?? 0);
        targets.set(channel, values);
      }
    }
    return { rules: members, sequences, targets };
  });
}

/** The servos that a team, and no other, holds somewhere other than their usual place. */
function posedServos(team: Team, teams: readonly Team[], prop: Prop): number[] {
  return [...team.targets].flatMap(([channel, [value = 0]]) => {
    const { neutral, home } = prop.settings.channels[channel] ?? {};
    const isShared = teams.some((other) => {
      const values = other.targets.get(channel);
      return other !== team && values?.size === 1 && values.has(value);
    });
    return value === neutral || value === home || isShared ? [] : channel;
  });
}

/** A team's own channels: its outputs and the servos whose targets it varies, or else the servos that it poses. */
function ownChannels(team: Team, teams: readonly Team[], prop: Prop): number[] {
  const moved = movedByRules(team.rules, prop).filter((at) => team.targets.get(at)?.size !== 1);
  return moved.length > 0 ? moved : posedServos(team, teams, prop);
}

/** Two triggers that pose one servo as an input goes low and high are a switch, written the long way. */
function asSwitch(team: Team, own: readonly number[], prop: Prop): SwitchRule | undefined {
  const [on, off, more] = team.rules;
  const [servo, another] = own;
  if (on?.kind !== "trigger" || off?.kind !== "trigger" || more) return undefined;
  if (servo === undefined || another !== undefined || on.when.is === off.when.is) return undefined;
  const [active, rest] = [on, off].map(({ play }) => sequenceNamed(play, prop)?.frames);
  if (active?.length !== 1 || rest?.length !== 1 || !team.targets.has(servo)) return undefined;
  const [activeUs = 0, restUs = 0] = [active, rest].map(([frame]) =>
    Math.round(toUs(frame?.targets[servo] ?? 0)),
  );
  if (activeUs === 0 || restUs === 0) return undefined;
  return { kind: "switch", when: on.when, servo, activeUs, restUs, ms: 0 };
}

/** A team, with the channels that its sequences should be limited to. */
interface Claim extends Team {
  /** See `ownChannels`. */
  own: number[];
  /** Its own channels, and the servos that it poses and no other team owns. */
  kept: number[];
  asSwitch: SwitchRule | undefined;
}

function claimsOf(context: Context): Claim[] {
  const { prop } = context;
  const all = teamsOf(context);
  // The power-up rule is meant to set every servo, and other rules to move them afterwards.
  const teams = all.filter(({ rules }) => rules[0]?.kind !== "power-up");
  const owned = teams.map((team) => ownChannels(team, all, prop));
  return teams.map((team, index) => {
    const own = owned[index] ?? [];
    const posed = posedServos(team, all, prop).filter((at) => !owned.flat().includes(at));
    const kept = sortedSet([...own, ...posed]);
    return { ...team, own, kept, asSwitch: asSwitch(team, kept, prop) };
  });
}

/** Replaces every pair of triggers that is really a switch. */
function withSwitches(claims: readonly Claim[], rules: readonly Rule[]): ProjectFix {
  const changed = rules.flatMap((rule): Rule | Rule[] => {
    const claim = claims.find((each) => each.rules.includes(rule));
    if (!claim?.asSwitch) return rule;
    return rule === claim.rules[0] ? claim.asSwitch : [];
  });
  const label = `Use ${quoted(KINDS.switch.title)} rules`;
  return { label, project: { program: { kind: "rules", rules: changed } } };
}

/** Warns of sequences that undo what another rule did, because a frame has a target for every servo. */
export function heldServos({ rules, prop: given }: Context): Map<Rule, ProjectDiagnostic[]> {
  const prop = asPlayed(rules, given);
  const claims = claimsOf({ rules, prop });
  const claimed = claims.flatMap(({ own }) => own);
  // What a cycle has opened is meant to stay open until the next press.
  const mustStayOn = movedByRules(
    ofKind(rules, "cycle").filter(({ limp }) => !limp),
    prop,
  );
  const names = (channels: number[]): string =>
    listed(channels.map((channel) => channelName(prop.settings, channel)));
  const found = new Map<Rule, ProjectDiagnostic[]>();
  // A team with no channels of its own puts every servo in its usual place, and is meant to.
  for (const claim of claims.filter(({ own }) => own.length > 0)) {
    const { own, kept } = claim;
    const open = claim.sequences.map(({ name }) => name).filter((name) => !drivesOf(name, given));
    const limits = open.map((name): [string, number[]] => [name, kept]);
    const fix = claim.asSwitch
      ? withSwitches(claims, rules)
      : driving(`Drive only ${names(kept)}`, limits, given);
    const instead = claim.asSwitch
      ? ` Or use one ${quoted(KINDS.switch.title)} rule (a "switch").`
      : "";
    for (const name of open) {
      const moved = movedBy(name, prop);
      const held = moved.filter((at) => !own.includes(at) && claimed.includes(at));
      const dropped = mustStayOn.filter((at) => !own.includes(at) && !moved.includes(at));
      const harms = [
        ...(held.length > 0 ? [`holds ${names(held)}`] : []),
        ...(dropped.length > 0 ? [`turns off ${names(dropped)}`] : []),
      ];
      const rule = claim.rules.find((each) => playedBy(each).includes(name));
      if (harms.length === 0 || !rule) continue;
      const message = `${quoted(name)} also ${listed(harms)}, which another rule moves, since a frame has a position for every servo. Let it drive only ${names(kept)}.${instead}`;
      found.set(rule, [...(found.get(rule) ?? []), warning("sequence-holds-servo", message, fix)]);
    }
  }
  return found;
}
