import { FakeMaestro, FakeWebSerial, FakeWebUsb, type Snapshot } from "@maestro-servo/testing";
import {
  type Maestro,
  type Model,
  reopenSerial,
  reopenUsb,
  type SettingsStore,
  steadyClock,
} from "@maestro-servo/web";
import type { Store } from "../storage/store.ts";

/** What this file uses of the workspace. */
interface Needs {
  store: Store;
  boardFiles: SettingsStore;
}

export interface Simulator {
  fake: FakeMaestro;
  open(): Promise<Maestro | undefined>;
  /** Keeps the board as it is now. It is set at once, and stored when this resolves. */
  save(): Promise<void>;
}

interface Saved {
  snapshot?: Snapshot;
  /** When its settings or script were last written. Tabs follow the latest, as on a real board. */
  writtenAt: number;
}

/** The newest fake of each model, with its memory as it was last saved. */
export type RunningFakes = Map<Model, { fake: FakeMaestro; memory: string }>;

const memoryOf = ({ memory }: FakeMaestro): string => `${memory.eeprom} ${memory.flash}`;

/**
 * A fake behind stand-ins for the browser's own APIs, so that it takes the same path as a real
 * board. Like one, it is as it was left after a reload.
 */
export async function simulator(
  workspace: Needs,
  running: RunningFakes,
  model: Model,
  { factory = false, serial = false }: { factory?: boolean; serial?: boolean },
): Promise<Simulator> {
  const kept = await workspace.store.keep<Saved>(`simulators/${model}`, {
    initial: { writtenAt: 0 },
    isValid: ({ snapshot }) => {
      if (snapshot) new FakeMaestro({ model }).restore(snapshot);
      return true;
    },
    merge: (_, mine, theirs) => (theirs.writtenAt > mine.writtenAt ? theirs : mine),
    onArrival: (before, { snapshot, writtenAt }) => {
      const live = running.get(model);
      if (!live || !snapshot || writtenAt === before.writtenAt) return;
      live.fake.restore(snapshot);
      live.memory = memoryOf(live.fake);
    },
  });
  const fake = new FakeMaestro({
    model,
    factory,
    serialNumber: `sim-${model}`,
    clock: steadyClock,
  });
  if (kept.value.snapshot && !factory) fake.restore(kept.value.snapshot);
  fake.faults.plugIn();
  const live = { fake, memory: factory ? "" : memoryOf(fake) };
  running.set(model, live);
  const save = (): Promise<void> => {
    // A page that opened on a bootloader would find no board.
    if (fake.presence === "bootloader") return Promise.resolve();
    const memory = memoryOf(fake);
    const { writtenAt } = kept.value;
    kept.set({
      snapshot: fake.snapshot(),
      writtenAt: memory === live.memory ? writtenAt : Math.max(Date.now(), writtenAt + 1),
    });
    live.memory = memory;
    return kept.sync();
  };
  if (factory) await save();
  const usb = new FakeWebUsb(fake, { granted: true });
  const ports = new FakeWebSerial(fake, { granted: true });
  return {
    fake,
    save,
    open: () =>
      serial ? reopenSerial({ serial: ports }) : reopenUsb({ usb, store: workspace.boardFiles }),
  };
}
