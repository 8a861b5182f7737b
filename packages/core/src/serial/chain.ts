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
