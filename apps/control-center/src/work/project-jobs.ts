import { formatProject, PROJECT_LIMITS, type Project, parseProject } from "@maestro-servo/project";
import { bytesOf } from "./file-bytes.ts";

export { buildProject, exportSettings } from "@maestro-servo/project";
export { exampleProject } from "@maestro-servo/project/internal";

export async function readProject(file: File): Promise<ReturnType<typeof parseProject>> {
  const bytes = await bytesOf(file, PROJECT_LIMITS.fileBytes);
  return parseProject(bytes, { name: file.name.replace(/\.\w+$/, "") });
}

export function writeProject(project: Project): Blob {
  const bytes = formatProject(project) as Uint8Array<ArrayBuffer>;
  return new Blob([bytes], { type: "application/octet-stream" });
}
