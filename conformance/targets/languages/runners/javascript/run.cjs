// One run of the user's code: its input, its output, and an event loop of its own, in which a timer
// takes no time and nothing outlives the run.
"use strict";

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

class Run {
  static current = new Run({});
  static mostPrinted = Infinity;

  printed = "";
  filed = ""; // what it wrote to files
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

  write(data, place = "printed") {
    if (this.ending) return;
    this[place] += typeof data === "string" ? data : Buffer.from(data).toString();
    if (this[place].length > Run.mostPrinted) {
      throw this.end(new Halt(`it printed more than ${Run.mostPrinted >> 20} MB`));
    }
  }

  writer(place) {
    const write = (data, _, done) => {
      if (place) this.write(data, place);
      done();
    };
    return new Writable({ decodeStrings: false, write });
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
    return (this.#stdout ??= Object.assign(this.writer("printed"), { fd: 1 }));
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

module.exports = { Exit, Halt, Run, attempt };
