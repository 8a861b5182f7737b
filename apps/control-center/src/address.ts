// `maestroctl ui` answers at 127.0.0.1 and at localhost, and a browser keeps separate storage for
// each. The first is the app's one address. This brings the user, and any earlier work, to it.

import { count } from "@maestro-servo/core/internal";
import type { Project } from "@maestro-servo/project";
import { migrate } from "./state/migration.ts";
import type { Workspace } from "./state/workspace.ts";

const USUAL = "127.0.0.1";
const OTHER = "localhost";
const HAND_OVER = "#hand-over";
const HAND_OVER_TIMEOUT_MS = 60_000;

type HandedOver = readonly { id: string; project: Project }[];

const originAt = (hostname: string): string => location.origin.replace(location.hostname, hostname);

export const usualAddress = (): string => `${originAt(USUAL)}/`;

export const isFromMaestroctl = (): boolean =>
  document.querySelector('meta[name="maestroctl-ui"]') !== null;

/** Undefined on any other server, where the two names may well be different sites. */
export function whichAddress(): "usual" | "other" | undefined {
  if (!isFromMaestroctl()) return undefined;
  return location.hostname === USUAL ? "usual" : location.hostname === OTHER ? "other" : undefined;
}

async function handOver({ library }: Workspace): Promise<void> {
  const projects = library.entries.value.map(async ({ id }) => ({
    id,
    project: (await library.open(id)).project.value,
  }));
  window.opener?.postMessage(await Promise.all(projects), originAt(USUAL));
}

/** Gives true if this page has nothing more to do: it only hands over its projects, or has none. */
export async function leaveOtherAddress(workspace: Workspace): Promise<boolean> {
  if (whichAddress() !== "other") return false;
  await migrate(workspace);
  if (location.hash === HAND_OVER) await handOver(workspace);
  else if (workspace.library.entries.value.length > 0 || workspace.store.problem.value)
    return false;
  else location.replace(usualAddress() + location.search);
  return true;
}

function receiveFrom(popup: Window): Promise<HandedOver> {
  const timeout = AbortSignal.timeout(HAND_OVER_TIMEOUT_MS);
  return new Promise((resolve, reject) => {
    const onMessage = ({ source, origin, data }: MessageEvent): void => {
      if (source === popup && origin === originAt(OTHER)) resolve(data);
    };
    addEventListener("message", onMessage, { signal: timeout });
    timeout.onabort = () => reject(new Error(`The page at ${OTHER} did not answer.`));
  });
}

/** Copies the projects that the browser keeps under localhost. Call it from a click. */
export async function fetchOtherProjects({ library, messages }: Workspace): Promise<void> {
  const popup = window.open(`${originAt(OTHER)}/${HAND_OVER}`);
  if (!popup)
    throw new Error("The browser did not let this page open a tab. Allow pop-ups, and try again.");
  const projects = await receiveFrom(popup).finally(() => popup.close());
  const fresh = projects.filter(({ id }) => !library.entry(id));
  for (const { id, project } of fresh) await library.add(project, id);
  messages.notify("done", `Copied ${count(fresh.length, "project")} from ${OTHER}.`);
}
