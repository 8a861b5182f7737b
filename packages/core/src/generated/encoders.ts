// Generated from packages/spec by `pnpm generate`. Do not edit.

import { checkChannel, checkChannelRun, checkInteger, checkModel } from "../check.ts";
import type { Command } from "./commands.ts";
import type { Model } from "./models.ts";

function encodeSetTarget(channel: number, target: number, model?: Model): number[] {
  checkChannel(channel, model);
  checkInteger("target", target, 0, 16383);
  return [0x84, channel, target & 0x7f, target >> 7];
}

function encodeMiniSscSetTarget(address: number, value: number): number[] {
  checkInteger("address", address, 0, 254);
  checkInteger("value", value, 0, 254);
  return [0xff, address, value];
}

function encodeSetMultipleTargets(
  firstChannel: number,
  targets: readonly number[],
  model?: Model,
): number[] {
  checkModel("setMultipleTargets", model, ["mini12", "mini18", "mini24"]);
  checkChannel(firstChannel, model);
  checkChannelRun("targets", firstChannel, targets, model);
  for (const value of targets) checkInteger("targets", value, 0, 16383);
  return [
    0x9f,
    targets.length,
    firstChannel,
    ...targets.flatMap((value) => [value & 0x7f, value >> 7]),
  ];
}

function encodeSetSpeed(channel: number, speed: number, model?: Model): number[] {
  checkChannel(channel, model);
  checkInteger("speed", speed, 0, 16383);
  return [0x87, channel, speed & 0x7f, speed >> 7];
}

function encodeSetAcceleration(channel: number, acceleration: number, model?: Model): number[] {
  checkChannel(channel, model);
  checkInteger("acceleration", acceleration, 0, 255);
  return [0x89, channel, acceleration & 0x7f, acceleration >> 7];
}

function encodeSetPwm(onTime: number, period: number, model?: Model): number[] {
  checkModel("setPwm", model, ["mini12", "mini18", "mini24"]);
  checkInteger("onTime", onTime, 0, 16383);
  checkInteger("period", period, 0, 16383);
  return [0x8a, onTime & 0x7f, onTime >> 7, period & 0x7f, period >> 7];
}

function encodeGetPosition(channel: number, model?: Model): number[] {
  checkChannel(channel, model);
  return [0x90, channel];
}

function encodeGetMovingState(): number[] {
  return [0x93];
}

function encodeGetErrors(): number[] {
  return [0xa1];
}

function encodeGoHome(): number[] {
  return [0xa2];
}

function encodeStopScript(): number[] {
  return [0xa4];
}

function encodeRestartScriptAtSubroutine(subroutine: number): number[] {
  checkInteger("subroutine", subroutine, 0, 127);
  return [0xa7, subroutine];
}

function encodeRestartScriptAtSubroutineWithParameter(
  subroutine: number,
  parameter: number,
): number[] {
  checkInteger("subroutine", subroutine, 0, 127);
  checkInteger("parameter", parameter, 0, 16383);
  return [0xa8, subroutine, parameter & 0x7f, parameter >> 7];
}

function encodeGetScriptStatus(): number[] {
  return [0xae];
}

/** Checks a command's arguments and gives its packet in the compact protocol. */
export function encodeCommand(command: Command, model?: Model): number[] {
  switch (command.name) {
    case "setTarget":
      return encodeSetTarget(command.channel, command.target, model);
    case "miniSscSetTarget":
      return encodeMiniSscSetTarget(command.address, command.value);
    case "setMultipleTargets":
      return encodeSetMultipleTargets(command.firstChannel, command.targets, model);
    case "setSpeed":
      return encodeSetSpeed(command.channel, command.speed, model);
    case "setAcceleration":
      return encodeSetAcceleration(command.channel, command.acceleration, model);
    case "setPwm":
      return encodeSetPwm(command.onTime, command.period, model);
    case "getPosition":
      return encodeGetPosition(command.channel, model);
    case "getMovingState":
      return encodeGetMovingState();
    case "getErrors":
      return encodeGetErrors();
    case "goHome":
      return encodeGoHome();
    case "stopScript":
      return encodeStopScript();
    case "restartScriptAtSubroutine":
      return encodeRestartScriptAtSubroutine(command.subroutine);
    case "restartScriptAtSubroutineWithParameter":
      return encodeRestartScriptAtSubroutineWithParameter(command.subroutine, command.parameter);
    case "getScriptStatus":
      return encodeGetScriptStatus();
  }
}
