import { MaestroError } from "@maestro-servo/core";

/** `navigator.serial` or `navigator.usb`. Looking only when called keeps server-side rendering safe. */
export function browserApi<Api>(key: "serial" | "usb", title: string): Api {
  const api = (globalThis.navigator as Partial<Record<typeof key, unknown>> | undefined)?.[key];
  if (api) return api as Api;
  throw new MaestroError(
    "unsupported",
    `${title} needs Chrome, Edge or another browser that has it, and HTTPS or localhost.`,
  );
}

/** Explains why the browser's chooser gave nothing. `advice` is for a user who saw an empty list. */
export function chooserFailed(cause: Error, advice: string): never {
  if (cause.name === "NotFoundError")
    throw new MaestroError("not-found", `No board was chosen. ${advice}`.trim(), { cause });
  throw new MaestroError(
    "permission-denied",
    `The chooser did not open (${cause.message}). Call this from a click.`,
    { cause },
  );
}

/** The first of the candidates that opens. If none does, the last one's error is thrown. */
export async function firstToOpen<Candidate, Client>(
  candidates: readonly Candidate[],
  open: (candidate: Candidate) => Promise<Client>,
): Promise<Client | undefined> {
  for (const [index, candidate] of candidates.entries()) {
    try {
      return await open(candidate);
    } catch (error) {
      if (index === candidates.length - 1) throw error;
    }
  }
  return undefined;
}
