import type { WaitOptions } from "../wait.ts";
import { type BoardOptions, checkSerialOptions, SerialMaestro } from "./client.ts";

/** A client for another board on the same line. The port closes with the last client. */
export async function connectChained(
  first: SerialMaestro,
  options: BoardOptions & { deviceNumber: number },
): Promise<SerialMaestro> {
  first.checkOpen();
  checkSerialOptions(options);
  return await new SerialMaestro(first.line, { trace: first.station.trace, ...options }).start(
    options,
  );
}

/**
 * Sends Pololu's `00 00 A1`, which ends a half Mini SSC packet in the board and clears its errors.
 * The zeros can complete that packet and so move a servo.
 */
export async function resetParser(maestro: SerialMaestro, options?: WaitOptions): Promise<void> {
  const zeros = { command: { name: "resetParser" }, bytes: [0, 0] };
  await Promise.all([maestro.submit([zeros], undefined, options), maestro.getErrors(options)]);
}
