import { writeFileSync } from "node:fs";
import { connectSerial, connectUsb, memoryStore } from "@maestro-servo/core";
import { onTestFinished, vi } from "vitest";
import { tapUsb } from "#rigs";
import { scratch } from "#scratch";
import { maestroctl } from "../src/maestroctl.ts";
import { usccmd } from "../src/usccmd/usccmd.ts";

/** Both programs, run in this process with an empty MAESTRO_HOME. `source` stands in for real boards. */
export function cli(source) {
  const path = scratch();
  vi.stubEnv("MAESTRO_HOME", path("home"));
  vi.stubEnv("MAESTRO_SIM", "");
  onTestFinished(() => vi.unstubAllEnvs());
  const start =
    (program) =>
    async (line, { answer = "", signal = new AbortController().signal, screen } = {}) => {
      const result = { stdout: "", stderr: "" };
      const terminal = {
        stdout: (data) => {
          result.stdout += Buffer.from(data).toString();
        },
        stderr: (text) => {
          result.stderr += text;
        },
        screen: () => screen,
        ask: async () => answer,
        signal,
      };
      result.status = await program(Array.isArray(line) ? line : line.split(" "), terminal, source);
      return result;
    };
  const run = start(maestroctl);
  return {
    path,
    run,
    usccmd: start(usccmd),
    json: async (line) => JSON.parse((await run(`--json ${line}`)).stdout),
    file(name, content) {
      writeFileSync(path(name), content);
      return path(name);
    },
  };
}

/** A source of boards with one fake attached, whose USB transfers are logged. */
export function attached(fake, replies) {
  const store = memoryStore();
  const logs = [];
  const openUsb = async (_serialNumber, options) => {
    const { device, transfers } = tapUsb(fake.usbDevice(), replies);
    logs.push(transfers);
    return await connectUsb(device, { store, ...options });
  };
  return {
    clock: fake.clock,
    folder: scratch()(),
    transfers: () => logs.flat(),
    list: async () =>
      fake.presence === "absent"
        ? []
        : [
            {
              serialNumber: fake.serialNumber,
              model: fake.model,
              ...(fake.presence === "maestro"
                ? { commandPort: "command", ttlPort: "ttl" }
                : { bootloaderPort: "boot" }),
            },
          ],
    openUsb,
    openEither: openUsb,
    openSerial: (path, options) => connectSerial(fake[`${path ?? "command"}Port`](), options),
    openBootloader: async () => fake.bootloaderPort(),
    finish() {},
  };
}
