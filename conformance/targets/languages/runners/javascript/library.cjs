// Load the user's file for its functions, past top-level code that fails.
//
// A statement that throws is cut short. A declaration that throws is left out, and so is anything
// that does not end, and the file is evaluated again. Its names are then not defined: were they
// `undefined`, a function that needs them might give a wrong answer where it should give an error.
"use strict";

const { describe } = require("./failures.cjs");
const { handTo } = require("./globals.cjs");
const { Registry, Source } = require("./modules.cjs");
const { exposed } = require("./reflection.cjs");
const { Run, attempt } = require("./run.cjs");
const { OutOfTime } = require("./watchdog.cjs");

const LONGEST_LOAD = 2;
const BROWSER_GLOBAL = /^(window|self) is not defined$/;

const hooks = {};
Object.defineProperty(globalThis, "$stringcheck", { value: hooks });

/** One evaluation of the file. */
class Instance {
  #compiled = new Map();
  reached = null; // the last piece to start
  failures = new Map();

  enter() {
    handTo(this);
    Registry.current = this.registry;
  }

  /** A function, from its text, in the scope of the file and of what the file exports. */
  compiled(text) {
    if (!this.#compiled.has(text)) {
      const scoped = this.evaluate(`(${[...this.exposed.keys()]}) => ${text}`);
      this.#compiled.set(text, scoped(...this.exposed.values()));
    }
    return this.#compiled.get(text);
  }
}

class Library {
  /** `pieces` are the file's top-level statements. `endless` are those known not to end. */
  constructor(whole, { pieces, endless, stem }) {
    Object.assign(this, { whole, pieces, stem });
    this.leftOut = new Map(endless.map((index) => [index, new OutOfTime()]));
    this.isInBrowser = false;
  }

  get endless() {
    return [...this.leftOut.keys()].filter((at) => this.leftOut.get(at) instanceof OutOfTime);
  }

  get #lostNames() {
    return [...this.leftOut.keys()].flatMap((index) => this.pieces[index].names);
  }

  #guarded() {
    const lost = this.#lostNames;
    const first = this.pieces.findIndex(({ part }) => part !== "prologue");
    const texts = this.pieces.map(({ part, text, names }, index) => {
      const scope = index === first ? ";$stringcheck.scope(($code) => eval($code))" : "";
      const start = `${scope};$stringcheck.reach(${index});`;
      const exportsLost = part === "exports" && names.some((name) => lost.includes(name));
      if (part === "prologue") return text;
      if (this.leftOut.has(index) || exportsLost) return start + text.replace(/[^\n]/g, "");
      if (part !== "statement") return start + text;
      return `${start}try {${text}} catch ($error) {$stringcheck.fail(${index}, $error)}`;
    });
    return new Source(this.whole.file, texts.join(""), this.whole.isModule);
  }

  /** An evaluation. If it stopped early, it has a `result` with an `error`. */
  evaluated(source = this.source) {
    const [instance, run] = [new Instance(), new Run({})];
    instance.registry = new Registry();
    instance.enter();
    if (this.isInBrowser) globalThis.window = globalThis.self = globalThis;
    hooks.scope = (evaluate) => (instance.evaluate = evaluate);
    hooks.reach = (index) => (instance.reached = index);
    hooks.fail = (index, error) => instance.failures.set(index, error);
    // Neither an exit nor a promise that a demonstration rejects is the end of the loading.
    run.end = (error) => {
      instance.stray ??= error;
      return error;
    };
    instance.result = attempt(run, LONGEST_LOAD, () => {
      instance.exports = run.awaited(instance.registry.start(source)).exports;
      instance.exposed = exposed(instance, this);
    });
    return instance;
  }

  get names() {
    const lost = this.#lostNames;
    const declaring = this.pieces.filter(({ part }) => part !== "exports");
    return declaring.flatMap(({ names }) => names).filter((name) => !lost.includes(name));
  }

  /** The first evaluation to reach the end, once what stops it has been left out. */
  load() {
    for (;;) {
      this.source = this.#guarded();
      const instance = this.evaluated();
      const { result, reached, failures } = instance;
      const errors = [result.error, ...failures.values()];
      if (!this.isInBrowser && errors.some((error) => BROWSER_GLOBAL.test(error?.message))) {
        this.isInBrowser = true;
      } else if (!("error" in result)) {
        return instance;
      } else if (reached !== null && !this.leftOut.has(reached)) {
        this.leftOut.set(reached, result.error);
      } else if (!this.#leaveOutImports()) {
        throw result.error;
      }
    }
  }

  /** Imports come before the first statement, so each is tried alone. True if one fails. */
  #leaveOutImports() {
    const before = this.leftOut.size;
    for (const [index, { part, text }] of this.pieces.entries()) {
      if (part !== "import" || this.leftOut.has(index)) continue;
      const alone = new Source(this.whole.file, text, true);
      const run = new Run({});
      const result = attempt(run, LONGEST_LOAD, () => run.awaited(new Registry().start(alone)));
      if ("error" in result) this.leftOut.set(index, result.error);
    }
    return this.leftOut.size > before;
  }

  /** What was passed over, without what only failed for that reason. */
  notes({ failures, stray }) {
    const consequences = this.#lostNames.map((name) => `${name} is not defined`);
    const why = (error) => (error instanceof OutOfTime ? "it does not finish" : describe(error));
    const causes = [...this.leftOut, ...failures].sort(([a], [b]) => a - b);
    const notes = causes
      .filter(([, error]) => !consequences.includes(error?.message))
      .map(([index, error]) => `passed over line ${this.pieces[index].line}: ${why(error)}`);
    const isTold = stray === undefined || causes.some(([, error]) => error === stray);
    return isTold ? notes : [...notes, `passed over top-level code: ${why(stray)}`];
  }
}

module.exports = { Library };
