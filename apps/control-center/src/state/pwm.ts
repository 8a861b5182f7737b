import { type PwmSignal, startPwm, stopPwm } from "@maestro-servo/web";
import { signal } from "@preact/signals";
import { board, link } from "./link.ts";

export const wantedPwm = signal<PwmSignal>({ frequencyHz: 10_000, duty: 0.5 });
/** A board cannot be asked about its PWM, so this is what this page last did. Undefined is unknown. */
export const sentPwm = signal<PwmSignal | "off" | undefined>(undefined);

link.subscribe(() => {
  sentPwm.value = undefined;
});

export async function sendPwm(wanted: PwmSignal = wantedPwm.value): Promise<void> {
  sentPwm.value = await startPwm(board(), wanted);
}

export async function endPwm(): Promise<void> {
  await stopPwm(board());
  sentPwm.value = "off";
}

/** A change takes effect at once while PWM is on. */
export async function editPwm(patch: Partial<PwmSignal>): Promise<void> {
  const next = { ...wantedPwm.value, ...patch };
  if (typeof sentPwm.value === "object") await sendPwm(next);
  wantedPwm.value = next;
}
