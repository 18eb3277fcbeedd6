// One run of the user's code: its input, its output, and an event loop of its own, in which a timer
// takes no time and nothing outlives the run.
"use strict";

const fs = require("fs");
const process = require("process");
const { Readable, Writable } = require("stream");
const { limited } = require("./watchdog.cjs");

const LONGEST_CLEARING = 0.02;
const MOST_CLEARINGS = 100;
const runQueuedCallbacks = process._tickCallback; // those of promises and of `nextTick`

class Exit extends Error {
  constructor(code) {
    super(`it called process.exit(${code})`);
    this.code = code;
  }
}

/** An error of ours, whose message needs no type before it. */
class Halt extends Error {}

function writer(take) {
  const write = (data, _, done) => {
    take(data);
    done();
  };
  return new Writable({ decodeStrings: false, write });
}

class Run {
  static current = new Run({});
  static mostPrinted = Infinity;

  printed = "";
  filed = 0; // how many bytes it wrote to files
  hasRead = false;
  isByLine = false;
  timers = new Set();
  farewells = []; // its listeners for the end of the process
  now = 0;
  ending = null; // `{error}`, once something has ended it
  #stdin = null;
  #stdout = null;
  #unread = null;

  /** With no `stdin`, an attempt to read it throws. */
  constructor({ stdin = null, reads = "", arguments: words = [] }) {
    Object.assign(this, { input: stdin, reads, words });
  }

  end(error) {
    this.ending ??= { error };
    return error;
  }

  #limit(size, verb) {
    if (size <= Run.mostPrinted) return;
    throw this.end(new Halt(`it ${verb} more than ${Run.mostPrinted >> 20} MB`));
  }

  write(data) {
    if (this.ending) return;
    this.printed += typeof data === "string" ? data : Buffer.from(data).toString();
    this.#limit(this.printed.length, "printed");
  }

  append(file, data) {
    if (this.ending) return;
    this.#limit((this.filed += Buffer.byteLength(data)), "wrote");
    fs.appendFileSync(file, data);
  }

  /** All of the input. */
  bytes() {
    if (this.input === null) throw new Halt("it reads input");
    this.hasRead = true;
    return Buffer.from(this.input);
  }

  /** The next bytes of standard input. */
  take(most = Infinity) {
    const unread = this.#unread ?? this.bytes();
    this.#unread = unread.subarray(most);
    return unread.subarray(0, most);
  }

  get stdout() {
    return (this.#stdout ??= Object.assign(writer((data) => this.write(data)), { fd: 1 }));
  }

  get stdin() {
    this.take(0);
    return (this.#stdin ??= Object.assign(new Readable({ read() {} }), { fd: 0, unref() {} }));
  }

  /** `readline` gets a line at a time, as at a terminal, or it drops those not yet asked for. */
  #feed() {
    if (!this.#stdin || this.#stdin.isFed) return false;
    const chunk = this.take((this.isByLine && this.#unread.indexOf("\n") + 1) || Infinity);
    this.#stdin.isFed = chunk.length === 0;
    this.#stdin.push(this.#stdin.isFed ? null : chunk);
    return true;
  }

  #ring(latest = Infinity) {
    const timers = [...this.timers];
    if (!timers.some((timer) => timer.isAwaited)) return false;
    const timer = timers.reduce((first, each) => (each.due < first.due ? each : first));
    if (timer.due > latest) return false;
    this.timers.delete(timer);
    this.now = timer.due;
    timer.ring();
    return true;
  }

  /** Run the event loop until it has nothing left to do. */
  finish(isDone = () => false) {
    do {
      runQueuedCallbacks();
      if (this.ending) throw this.ending.error;
    } while (!isDone() && (this.#ring(this.now) || this.#feed() || this.#ring()));
  }

  awaited(value) {
    if (typeof value?.then !== "function") return value;
    let result;
    value.then(
      (value) => (result = { value }),
      (error) => (result = { error }),
    );
    this.finish(() => result);
    if (!result) throw new Halt("it waits for a promise that is never settled");
    if ("error" in result) throw result.error;
    return result.value;
  }
}

/** As `limited`, with `run` as the current one. */
function attempt(run, seconds, action) {
  Run.current = run;
  process.exitCode = undefined;
  const result = limited(seconds, action);
  if (!("error" in result)) return result;
  // Callbacks that are still queued must not run as part of the next one.
  const ending = (run.ending ??= { error: result.error });
  for (let tries = 0; "error" in limited(LONGEST_CLEARING, runQueuedCallbacks); tries++) {
    if (tries === MOST_CLEARINGS) process.reallyExit(1);
  }
  return { ...result, ...ending };
}

module.exports = { Exit, Halt, Run, attempt, writer };
