/** A file's bytes. Of a file over `limit`, it reads just enough for the parser to refuse it. */
export async function bytesOf(file: Blob, limit: number): Promise<Uint8Array> {
  return new Uint8Array(await file.slice(0, limit + 1).arrayBuffer());
}
