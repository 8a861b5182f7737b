// `project export --format card`: the sounds, under the names that the sound module wants.

import { existsSync, mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { MaestroError } from "@maestro-servo/core";
import type { Project } from "@maestro-servo/project";
import { checkDistinct, writeOutput } from "../../files.ts";
import type { Session } from "../../session.ts";
import { loadProjectLibrary, withIoErrors } from "./store.ts";

export async function exportCard(
  session: Session,
  project: Project,
  folder: string,
  { force, used }: { force?: boolean; used: readonly string[] },
): Promise<void> {
  const { buildProject, soundCard } = (await loadProjectLibrary()).projects;
  const { files, warnings, instructions } = soundCard(project, buildProject(project));
  if (files.size === 0) throw new MaestroError("invalid-argument", "The project has no sounds.");
  const names = [...files.keys()];
  for (const path of names.map((name) => join(folder, name))) {
    checkDistinct(path, ...used);
    if (!force && existsSync(path))
      throw new MaestroError(
        "io",
        `${path} already exists. Choose another folder, or add --force.`,
      );
  }
  session.warn(warnings);
  for (const [name, bytes] of files) {
    withIoErrors(() => mkdirSync(dirname(join(folder, name)), { recursive: true }));
    writeOutput(join(folder, name), bytes);
  }
  session.result({ file: folder, format: "card", files: names, warnings }, [
    ...names.map((name) => join(folder, name)),
    instructions,
  ]);
}
