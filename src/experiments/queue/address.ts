import { InputError } from "../../tables/problems.js";

/** Holds the password when the URL has none, so that it stays out of `ps` and the shell's history. */
export const PASSWORD_VARIABLE = "LIFECOURSE_QUEUE_PASSWORD";

export interface Address {
  readonly host: string;
  readonly port: number;
  readonly username?: string;
  readonly password?: string;
  readonly db: number;
  readonly tls: boolean;
  /** The URL without its user and password, for messages. */
  readonly shown: string;
}

const HIDDEN = "***";

/** What follows the @ of a measure, as in `population:female@2050` or `deaths:male@2020-2029/residents`. */
const YEARS = /@-?\d+(?:--?\d+)?(?:\/[^@]*)?$/;

/**
 * Hides the password of any URL in a text. A malformed URL gives no sure sign of where its password ends, so this errs
 * towards hiding too much.
 */
function redactUrl(text: string): string {
  return text
    .replace(/([?&;]pass(?:word)?=).*/gi, `$1${HIDDEN}`)
    .replace(/(rediss?(?::\/*|\/+)|:\/\/)(?:([^:@/\s]*):)?.*@/is, (_, scheme, user) =>
      user === undefined ? `${scheme}${HIDDEN}@` : `${scheme}${user}:${HIDDEN}@`,
    )
    .replace(/(rediss?:\/\/[^:@/\s[]*:)(?!\d{1,5}(?:[/\s"',.;:?]|$))[^@\s]+(?=\s|$)/gi, `$1${HIDDEN}`);
}

/** Hides the password in what may be a queue's address, even as `USER:PASSWORD@HOST` with no scheme. */
export function redact(text: string): string {
  return redactUrl(text).replace(/^((?:--queue=)?[^:@/\s=]*:)(?![/\\])(?!\*\*\*@).*@/s, `$1${HIDDEN}@`);
}

/** Any word of a command may be a misplaced address, but a measure has the same colon and @ with no password. */
function redactWord(word: string, previous: string | undefined): string {
  if (previous === "--queue" || word.startsWith("--queue=")) return redact(word);
  return previous === "--measure" || YEARS.test(word) ? redactUrl(word) : redact(word);
}

/** Hides the passwords of a command's words wherever a message quotes them, even as part of a path. */
export function redactQuoted(message: string, words: readonly string[]): string {
  let text = message;
  for (const [index, word] of words.entries()) {
    const safe = redactWord(word, words[index - 1]);
    if (safe === word) continue;
    text = text.replaceAll(word, () => safe);
    const password = word.slice(safe.indexOf(HIDDEN), word.lastIndexOf("@") + 1);
    if (password.length > 1) text = text.replaceAll(password, `${HIDDEN}@`);
  }
  return text;
}

/** The URL is never quoted: if it cannot be read, there is no telling which part is the password. */
function refuse(cause: string, fix: string): never {
  throw new InputError([{ cause: `The URL of --queue ${cause}.`, fix }]);
}

const FORM = "write it as redis://[USER:PASSWORD@]HOST[:PORT][/DATABASE], or with rediss:// for TLS.";
const ENCODE = `percent-encode any / ? # % in the password (%2F %3F %23 %25), or put it in ${PASSWORD_VARIABLE}.`;

function decode(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return refuse("has a stray % in its user or password", ENCODE);
  }
}

export function parseAddress(text: string, environment: NodeJS.ProcessEnv = process.env): Address {
  if (!/^rediss?:\/\//i.test(text)) refuse("does not start with redis:// or rediss://", FORM);
  if (/\/\/.*[/?#].*@/s.test(text)) refuse("cannot be read", ENCODE);
  if (!URL.canParse(text)) refuse("cannot be read", FORM);
  const url = new URL(text);
  if (url.hostname === "" || url.port === "0") refuse("names no host, or port 0", FORM);
  if (url.search !== "" || url.hash !== "") refuse("takes nothing after ? or #", FORM);
  if (!/^(\/\d{0,5})?$/.test(url.pathname)) refuse("has a database that is not a whole number", FORM);
  if (url.username !== "" && url.password === "" && !environment[PASSWORD_VARIABLE]) {
    refuse(
      "has a user and no password",
      `write a password alone as redis://:PASSWORD@HOST, or set ${PASSWORD_VARIABLE}.`,
    );
  }
  const port = Number(url.port || 6379);
  const db = Number(url.pathname.slice(1));
  return {
    host: url.hostname.replace(/^\[|\]$/g, ""),
    port,
    username: decode(url.username) || undefined,
    password: decode(url.password) || environment[PASSWORD_VARIABLE] || undefined,
    db,
    tls: url.protocol === "rediss:",
    shown: `${url.protocol}//${url.hostname}:${port}${db === 0 ? "" : `/${db}`}`,
  };
}
