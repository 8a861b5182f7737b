import { FakeMaestro, FakeWebSerial, FakeWebUsb, type Snapshot } from "@maestro-servo/testing";
import { type Maestro, type Model, reopenSerial, reopenUsb, systemClock } from "@maestro-servo/web";
import { recall, remember } from "./storage.ts";

export interface Simulator {
  fake: FakeMaestro;
  open(): Promise<Maestro | undefined>;
}

const latest = new Map<string, FakeMaestro>();

function saveAll(): void {
  for (const [key, fake] of latest) remember(key, fake.snapshot());
}

/**
 * A fake behind stand-ins for the browser's own APIs, so that it takes the same path as a real
 * board. Like one, it is as it was left after a reload.
 */
export function simulator(
  model: Model,
  { factory = false, serial = false }: { factory?: boolean; serial?: boolean },
): Simulator {
  saveAll();
  const key = `simulators/${model}`;
  const fake = new FakeMaestro({
    model,
    factory,
    serialNumber: `sim-${model}`,
    clock: systemClock,
  });
  const saved = factory ? undefined : recall<Snapshot>(key);
  try {
    if (saved) fake.restore(saved);
  } catch {
    // A state that cannot be read leaves a new board.
  }
  fake.faults.plugIn();
  latest.set(key, fake);
  addEventListener("pagehide", saveAll);
  const usb = new FakeWebUsb(fake, { granted: true });
  const ports = new FakeWebSerial(fake, { granted: true });
  return { fake, open: () => (serial ? reopenSerial({ serial: ports }) : reopenUsb({ usb })) };
}
