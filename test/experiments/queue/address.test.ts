import fc from "fast-check";
import { expect, test } from "vitest";
import { parseAddress, redact, redactQuoted } from "../../../src/experiments/queue/address.js";
import { Reminder } from "../../../src/experiments/queue/reminder.js";

test("a URL gives its user, password, host, port, database and TLS", () => {
  expect(parseAddress("rediss://ann:p%40ss@[::1]:7000/3", {})).toEqual({
    host: "::1",
    port: 7000,
    username: "ann",
    password: "p@ss",
    db: 3,
    tls: true,
    shown: "rediss://[::1]:7000/3",
  });
  expect(parseAddress("redis://head", {})).toMatchObject({ port: 6379, db: 0, tls: false, password: undefined });
});

test("the environment's password serves only where the URL has none", () => {
  const environment = { LIFECOURSE_QUEUE_PASSWORD: "a%20b" };
  expect(parseAddress("redis://ann@head", environment).password).toBe("a%20b");
  expect(parseAddress("redis://:own@head", environment).password).toBe("own");
});

test("any percent-encoded password is read back, and hidden", () => {
  fc.assert(
    fc.property(fc.string({ minLength: 1, unit: "grapheme" }), (password) => {
      const url = `redis://ann:${encodeURIComponent(password)}@head:1/2`;
      expect(parseAddress(url, {}).password).toBe(password);
      expect(redact(`--queue=${url}`)).toBe("--queue=redis://ann:***@head:1/2");
    }),
    { seed: 1 },
  );
});

test.each([
  "redis://:hush/hush@head",
  "redis://:12#hush@head",
  "redis://:hush%@head",
  "redis://:hush@hush hush@head:port",
  "redis://hush@head",
  "redis://ann:hush",
  "redis:/:hush@head",
  "redis//:hush@head",
  "reids://:hush@head",
  "ann:hush@head:6379",
  "redis://head?password=hush",
])("the malformed %s is refused, and its password hidden", (url) => {
  expect(() => parseAddress(url, {})).toThrow(/^(?!.*hush)The URL of --queue.*Fix:/s);
  expect(redact(url)).not.toContain("hush");
  expect(redactQuoted(`No file ${url}.`, [url])).not.toContain("hush");
});

test.each(["redis://head:6379/1", "--set", "name=a:b@c", "C:\\me@work\\a.yaml", "runs/a@b"])("%s is kept", (word) => {
  expect(redact(word)).toBe(word);
});

test("a long wait is mentioned at least once a minute, and a short one never", () => {
  const said: string[] = [];
  const reminder = new Reminder((message) => said.push(message), 2000);
  reminder.waiting(String, 0);
  reminder.over("over");
  for (let second = 0; second < 200; second++) reminder.waiting(String, 1000 * second);
  reminder.over("over");
  expect(said).toEqual(["2", "7", "17", "37", "77", "137", "197", "over"]);
});

test.each([
  ["--measure", "population:Gotland@2050"],
  ["--measure", "deaths:men@2020-2029/residents:all@2020"],
  ["--measure", "population:Gotland@next"],
  ["--measure", "tfr", "population:Gotland@2050"],
  ["--measure=population:Gotland@2050"],
])("a measure is quoted as typed, beside a password that is hidden (%#)", (...words) => {
  const quoted = words.join(" ");
  for (const address of ["redis://ann:hush@head", "ann:hush@6379"]) {
    const command = [...words, "--queue", address];
    expect(redactQuoted(command.join(" "), command)).toBe(`${quoted} --queue ${address.replace("hush", "***")}`);
  }
});

test("a URL given as a measure still loses its password", () => {
  expect(redactQuoted("redis://:hush@head", ["--measure", "redis://:hush@head"])).toBe("redis://:***@head");
});
