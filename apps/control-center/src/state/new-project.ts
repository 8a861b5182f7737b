import { createProject, type Project } from "@maestro-servo/project";
import type { Model } from "@maestro-servo/web";
import { freeName } from "./free-name.ts";
import { blankSettings } from "./project.ts";
import type { Workspace } from "./workspace.ts";

/** Adds a project to the list, and opens it on a simulator of its model. Gives its ID. */
export async function addProject(
  { library, connection }: Workspace,
  project: Project,
): Promise<string> {
  const kept = await library.add(project);
  await connection.simulate(kept);
  return kept.id;
}

export async function newProject(workspace: Workspace, model: Model): Promise<void> {
  const name = freeName("My project", workspace.library.entries.value);
  await addProject(workspace, createProject({ name, settings: blankSettings(model) }));
}
