// A page that is not secure has no clipboard API, and on any page the user can refuse it. Each
// function takes `advice`: a sentence that says what the user can do in that case.

export async function writeClipboard(text: string, advice: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
  } catch (cause) {
    throw new Error(`The browser does not let this page copy. ${advice}`, { cause });
  }
}

export async function readClipboard(advice: string): Promise<string> {
  try {
    return await navigator.clipboard.readText();
  } catch (cause) {
    throw new Error(`The browser does not let this page paste. ${advice}`, { cause });
  }
}
