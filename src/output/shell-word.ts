/** A word as this system's shell would take it back unchanged. */
export function shellWord(word: string, platform: string = process.platform): string {
  if (platform === "win32") return /^[\w.:\\/+-][\w.:\\/+=-]*$/.test(word) ? word : `"${word.replaceAll('"', '""')}"`;
  return /^[\w./:@%+,-][\w./:@%+,=-]*$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** A path as one word of a command that the user can paste, and never as a flag. */
export function shellPath(path: string): string {
  return shellWord(path.startsWith("-") ? `./${path}` : path);
}
