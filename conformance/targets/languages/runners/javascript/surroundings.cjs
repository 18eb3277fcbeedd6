// What the user's code sees of the console, the process, timers and files. Each leads to the
// current run.
"use strict";

const { Console } = require("console");
const fs = require("fs");
const path = require("path");
const process = require("process");
const { Readable } = require("stream");
const util = require("util");
const { Exit, Run, writer } = require("./run.cjs");

const IN_FULL = {
  breakLength: Infinity,
  colors: false,
  compact: true,
  depth: 10,
  maxArrayLength: null,
  maxStringLength: null,
};
const STDIN = [0, "/dev/stdin", "/dev/fd/0", "/proc/self/fd/0"];
const OUTPUTS = new Map([
  ["/dev/stdout", 1],
  ["/dev/stderr", 2],
  ["/dev/null", 2],
]);
const FIRST_WRITTEN = 2 ** 30; // a descriptor from here on stands for a place in `written`
const scratch = process.cwd();
const written = [];
const moved = new Map();
const ignore = () => {};
let folder;

class Timer {
  isAwaited = true;

  constructor(action, delay, repeats) {
    Object.assign(this, { action, delay: Number(delay) || 0, repeats });
    this.refresh();
  }

  refresh() {
    this.due = Run.current.now + this.delay;
    Run.current.timers.add(this);
    return this;
  }

  ring() {
    if (this.repeats) this.refresh();
    this.action();
  }

  ref() {
    return Object.assign(this, { isAwaited: true });
  }

  unref() {
    return Object.assign(this, { isAwaited: false });
  }
}

const clear = (timer) => void Run.current.timers.delete(timer);
const timers = {
  setTimeout: (action, delay, ...values) => new Timer(() => action(...values), delay || 1, false),
  setInterval: (action, delay, ...values) => new Timer(() => action(...values), delay || 1, true),
  setImmediate: (action, ...values) => new Timer(() => action(...values), 0, false),
  clearTimeout: clear,
  clearInterval: clear,
  clearImmediate: clear,
};
const sleep = (delay, value) => new Promise((wake) => timers.setTimeout(wake, delay, value));
timers.setTimeout[util.promisify.custom] = sleep;

function isInput(file) {
  const { reads } = Run.current;
  return Boolean(reads) && path.basename(String(file)) === path.basename(reads);
}

/** A data file is looked for beside the user's file too. */
function located(file) {
  if (moved.has(String(file))) return moved.get(String(file));
  return typeof file === "string" && !fs.existsSync(file) ? path.resolve(folder, file) : file;
}

function readFileSync(file, options) {
  const run = Run.current;
  run.hasRead = true;
  if (!STDIN.includes(file) && !isInput(file)) return fs.readFileSync(located(file), options);
  const bytes = isInput(file) ? run.bytes() : run.take();
  const encoding = typeof options === "string" ? options : options?.encoding;
  return encoding ? bytes.toString(encoding) : bytes;
}

function readSync(file, buffer, ...rest) {
  if (file !== 0) return fs.readSync(file, buffer, ...rest);
  const range = typeof rest[0] === "number" ? { offset: rest[0], length: rest[1] } : rest[0];
  const { offset = 0, length = buffer.length - offset } = range ?? {};
  return Run.current.take(length).copy(buffer, offset);
}

/** A file is written under its base name in the scratch folder, wherever its path leads. */
function openToWrite(file, flags) {
  if (typeof file === "number") return file;
  if (OUTPUTS.has(file)) return OUTPUTS.get(file);
  const place = path.join(scratch, path.win32.basename(String(file)));
  moved.set(String(file), place);
  // A link leads to the user's own file.
  if (fs.lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink()) fs.unlinkSync(place);
  fs.writeFileSync(place, "", { flag: flags.includes("a") ? "a" : "w" });
  if (!written.includes(place)) written.push(place);
  return FIRST_WRITTEN + written.indexOf(place);
}

function writeSync(file, data, offset, length) {
  if (typeof data !== "string" && typeof offset === "number") {
    data = data.subarray(offset, offset + (length ?? Infinity));
  }
  if (file === 1) Run.current.write(data);
  if (file >= FIRST_WRITTEN) Run.current.append(written[file - FIRST_WRITTEN], data);
  return Buffer.byteLength(data);
}

function openSync(file, flags) {
  if (/[wa]/.test(flags ?? "r")) return openToWrite(file, flags);
  Run.current.hasRead = true;
  return STDIN.includes(file) || isInput(file) ? 0 : fs.openSync(located(file), flags);
}

function createReadStream(file, options) {
  const bytes = readFileSync(options?.fd ?? file);
  const encoding = typeof options === "string" ? options : options?.encoding;
  const stream = Readable.from([bytes], { objectMode: false, encoding });
  return Object.assign(stream, { close: ignore });
}

function createWriteStream(file, options) {
  const descriptor = openToWrite(options?.fd ?? file, options?.flags ?? "w");
  const stream = writer((data) => writeSync(descriptor, data));
  return Object.assign(stream, { close: ignore });
}

function writeFileSync(file, data, options) {
  writeSync(openToWrite(file, options?.flag ?? "w"), data);
}

const appendFileSync = (file, data) => writeFileSync(file, data, { flag: "a" });
const promises = {
  ...fs.promises,
  readFile: async (...values) => readFileSync(...values),
  writeFile: async (...values) => writeFileSync(...values),
  appendFile: async (...values) => appendFileSync(...values),
};
const files = {
  ...fs,
  promises,
  readFileSync,
  readSync,
  writeSync,
  writeFileSync,
  openSync,
  createReadStream,
  createWriteStream,
  appendFileSync,
  readFile: util.callbackify(promises.readFile),
  writeFile: util.callbackify(promises.writeFile),
  appendFile: util.callbackify(promises.appendFile),
  existsSync: (file) => isInput(file) || fs.existsSync(located(file)),
  closeSync: (file) => (file > 2 && file < FIRST_WRITTEN ? fs.closeSync(file) : undefined),
};

function byLine(readline) {
  const createInterface = (...options) => {
    Run.current.isByLine = true;
    return readline.createInterface(...options);
  };
  return { ...readline, createInterface };
}

const readlinePromises = byLine(require("readline/promises"));
const standIns = new Map([
  ["fs", files],
  ["fs/promises", promises],
  ["readline", { ...byLine(require("readline")), promises: readlinePromises }],
  ["readline/promises", readlinePromises],
  ["timers", timers],
  ["timers/promises", { setTimeout: sleep, setImmediate: (value) => sleep(0, value) }],
]);

/** One of Node's own modules. */
function builtin(name) {
  return standIns.get(name.replace(/^node:/, "")) ?? require(name);
}

function captureConsole() {
  const stdout = Object.assign(writer(ignore), { write: (text) => Run.current.write(text) });
  const options = { stdout, stderr: writer(ignore), ignoreErrors: false, inspectOptions: IN_FULL };
  const dir = (value) => stdout.write(`${util.inspect(value, IN_FULL)}\n`);
  // A timing would be read as part of the answer.
  Object.assign(console, new Console(options), { dir });
  Object.assign(console, { time: ignore, timeEnd: ignore, timeLog: ignore });
}

/** The command line, which notes whether the program looks past its own name. */
function commandLine(file) {
  const run = Run.current;
  const get = (words, key) => {
    run.hasRead ||= key !== "0" && key !== "1";
    return words[key];
  };
  return (run.argv ??= new Proxy([process.execPath, file, ...run.words], { get }));
}

function surround(file) {
  folder = path.dirname(file);
  captureConsole();
  Object.assign(globalThis, timers);
  const getters = {
    stdin: () => Run.current.stdin,
    stdout: () => Run.current.stdout,
    stderr: () => writer(ignore),
    argv: () => commandLine(file),
  };
  for (const [name, get] of Object.entries(getters)) {
    Object.defineProperty(process, name, { get, set: ignore });
  }
  process.openStdin = () => process.stdin.resume();
  process.exit = (code) => {
    throw Run.current.end(new Exit(code ?? process.exitCode ?? 0));
  };
  for (const event of ["uncaughtException", "unhandledRejection"]) {
    process.on(event, (error) => Run.current.end(error));
  }
  process.on = process.once = process.addListener = (event, listener) => {
    if (event === "exit" || event === "beforeExit") Run.current.farewells.push(listener);
    return process;
  };
}

module.exports = { builtin, surround };
