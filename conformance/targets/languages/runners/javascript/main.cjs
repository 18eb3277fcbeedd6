// The runner for JavaScript. Orders come on descriptor 3 and replies go to 4, so that nothing that
// the user's code does with the standard streams can disturb them.
"use strict";

const fs = require("fs");
const path = require("path");
const process = require("process");
const { describe, failure } = require("./failures.cjs");
const { handTo, markClean } = require("./globals.cjs");
const { Library } = require("./library.cjs");
const { Registry, Source } = require("./modules.cjs");
const { functionsOf } = require("./reflection.cjs");
const { Exit, Run, attempt } = require("./run.cjs");
const { surround } = require("./surroundings.cjs");
const { LEFT_OUT, drained, json } = require("./values.cjs");
const { limited, watching } = require("./watchdog.cjs");

const [ORDERS, REPLIES] = [3, 4];
const CHEAP_LOAD = 0.02;
const LONGEST_TRIAL_RUN = 0.5;

function* messages() {
  const buffer = Buffer.alloc(2 ** 16);
  let parts = [];
  for (let size; (size = fs.readSync(ORDERS, buffer)); ) {
    let chunk = buffer.subarray(0, size);
    for (let end; (end = chunk.indexOf("\n")) >= 0; chunk = chunk.subarray(end + 1)) {
      yield JSON.parse(Buffer.concat([...parts, chunk.subarray(0, end)]).toString());
      parts = [];
    }
    if (chunk.length) parts.push(Buffer.from(chunk));
  }
}

function send(line) {
  fs.writeFileSync(REPLIES, `${line}\n`);
}

class Subject {
  #spare = null;

  constructor(hello) {
    this.source = new Source(hello.file, hello.pieces.map(({ text }) => text).join(""));
    if (this.source.isModule) this.source.newModule(); // for any syntax error
    this.library = new Library(this.source, hello);
    this.lasting = this.library.load();
    this.quickestLoad = this.lasting.result.seconds;
  }

  survey() {
    const functions = functionsOf(this.lasting, this.library);
    const run = new Run({ stdin: "" });
    this.#runProgram(run, LONGEST_TRIAL_RUN);
    return { functions, reads: run.hasRead, endless: this.library.endless };
  }

  /** A new evaluation. Where that is slow, isolated calls share one. */
  #isolated() {
    if (!this.#spare || this.quickestLoad < CHEAP_LOAD) {
      const instance = this.library.evaluated();
      this.quickestLoad = Math.min(this.quickestLoad, instance.result.seconds);
      if ("error" in instance.result) return instance;
      this.#spare = instance;
    }
    return this.#spare;
  }

  #call(run, { code, values, buffers, room, isolated, limit }) {
    const instance = isolated ? this.#isolated() : this.lasting;
    if ("error" in instance.result) return instance.result;
    instance.enter();
    const rooms = buffers.map((name) => (name === "table" ? Array(room).fill(0) : []));
    const result = attempt(run, limit, () => {
      const returned = run.awaited(instance.compiled(code)(...values, ...rooms));
      const value = run.awaited(drained(returned));
      run.finish();
      return value;
    });
    return Object.assign(result, { out: rooms.at(-1) });
  }

  #runProgram(run, limit) {
    handTo(run);
    const result = attempt(run, limit, () => {
      try {
        new Registry(this.source.file).start(this.source).catch((error) => run.end(error));
        run.finish();
      } catch (error) {
        run.end(error);
      }
      const { error } = run.ending ?? { error: new Exit(process.exitCode ?? 0) };
      if (!(error instanceof Exit)) throw error;
      run.ending = null;
      for (const listener of run.farewells) listener(error.code);
      if (Number(error.code)) error.message = `it exited with code ${error.code}`;
      throw run.end(error);
    });
    const hasSucceeded = result.error instanceof Exit && !Number(result.error.code);
    return hasSucceeded ? { seconds: result.seconds } : result;
  }

  reply(order) {
    const isCall = "code" in order;
    const run = new Run(isCall ? { stdin: "" } : order);
    const result = isCall ? this.#call(run, order) : this.#runProgram(run, order.limit);
    const head = { id: order.id, seconds: result.seconds };
    if ("error" in result) {
      return JSON.stringify({ ...head, ...failure(result.error, path.dirname(this.source.file)) });
    }
    const printed = JSON.stringify(run.printed);
    const [returned, out] = [result.value, result.out].map((value) => reported(value, order.limit));
    const answer = `{"returned":${returned},"printed":${printed},"out":${out}}`;
    return `${JSON.stringify(head).slice(0, -1)},"answer":${answer}}`;
  }
}

/** Reading an object may run the user's getters and iterators, so it has a limit too. */
function reported(value, limit) {
  if (Object(value) !== value) return json(value);
  return limited(limit, () => json(value)).value ?? LEFT_OUT;
}

function serve() {
  const lines = messages();
  const hello = lines.next().value;
  Run.mostPrinted = hello.most_printed;
  surround(hello.file);
  markClean();
  let subject;
  try {
    subject = new Subject(hello);
    const notes = subject.library.notes(subject.lasting);
    send(JSON.stringify({ protocol: 1, notes, ...(hello.survey && subject.survey()) }));
  } catch (error) {
    return send(JSON.stringify({ error: describe(error) }));
  }
  for (const order of lines) send(subject.reply(order));
}

watching(serve);
process.reallyExit(0);
