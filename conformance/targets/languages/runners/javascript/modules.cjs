// Evaluate the user's files, as CommonJS or as ES modules. Node's own loaders would evaluate each
// only once, and refuse an import without an extension.
"use strict";

const { spawnSync } = require("child_process");
const fs = require("fs");
const { createRequire, isBuiltin } = require("module");
const path = require("path");
const process = require("process");
const { fileURLToPath, pathToFileURL } = require("url");
const vm = require("vm");
const { Halt } = require("./run.cjs");
const { builtin } = require("./surroundings.cjs");

const WRAPPER = ["exports", "require", "module", "__filename", "__dirname"];
// How V8 refuses the syntax of a module in a script. Node tells one from the other by these too.
const MODULE_SYNTAX = /import statement|token 'export'|import\.meta|await is only valid/;

/** The text of a file. Unless it is an ES module, it is compiled once, into `wrapper`. */
class Source {
  static byFile = new Map();
  static modulesMade = 0;

  constructor(file, text, isModule = file.endsWith(".mjs")) {
    Object.assign(this, { file, text, isModule });
    if (isModule) return;
    const options = { filename: file, importModuleDynamically: dynamicImport(file) };
    try {
      this.wrapper = vm.compileFunction(text, WRAPPER, options);
    } catch (error) {
      this.isModule = MODULE_SYNTAX.test(error.message) || complaintAsModule(text) === null;
      if (!this.isModule) throw syntaxError(file, error, String(error.stack));
    }
  }

  static of(file) {
    if (!Source.byFile.has(file)) {
      const text = fs.readFileSync(file, "utf8").replace(/^\uFEFF/, "");
      Source.byFile.set(file, new Source(file, text));
    }
    return Source.byFile.get(file);
  }

  newModule() {
    const { file, text } = this;
    const initializeImportMeta = (meta) =>
      Object.assign(meta, {
        url: pathToFileURL(file).href,
        filename: file,
        dirname: path.dirname(file),
        main: Registry.current.main === file,
      });
    const options = { initializeImportMeta, importModuleDynamically: dynamicImport(file) };
    try {
      // V8 caches each module by its text, and searches all those that have the same.
      const unique = `${text}\n// ${Source.modulesMade++}`;
      return new vm.SourceTextModule(unique, { identifier: file, ...options });
    } catch (error) {
      throw syntaxError(file, error, complaintAsModule(text));
    }
  }
}

/** Only another process will say on which line a module's syntax fails. */
function complaintAsModule(input) {
  try {
    new vm.SourceTextModule(input);
    return null;
  } catch {
    const check = ["--input-type=module", "--check"];
    return spawnSync(process.execPath, check, { input, encoding: "utf8" }).stderr;
  }
}

function syntaxError(file, error, report) {
  const line = /:(\d+)$/m.exec(report)?.[1];
  const place = path.basename(file) + (line ? `, line ${line}` : "");
  return new Halt(`syntax error in ${place}: ${error.message}`);
}

const resolutions = new Map();

function resolved(specifier, from) {
  const key = `${from}\0${specifier}`;
  const name = specifier.startsWith("file:") ? fileURLToPath(specifier) : specifier;
  for (const suffix of ["", ".mjs", ".cjs"]) {
    try {
      if (!resolutions.has(key)) resolutions.set(key, createRequire(from).resolve(name + suffix));
      return resolutions.get(key);
    } catch {
      continue;
    }
  }
  const error = new Error(`Cannot find module '${specifier}'`);
  throw Object.assign(error, { code: "MODULE_NOT_FOUND" });
}

const isScript = (file) => !/\.(json|node)$/.test(file);
const isInstalled = (file) => file.split(path.sep).includes("node_modules");

function dynamicImport(from) {
  return (specifier) => Registry.current.evaluated(Registry.current.imported(specifier, from));
}

/** The modules of one evaluation. Installed packages are shared by all. */
class Registry {
  static current;

  scripts = new Map();
  modules = new Map();

  /** `main` is the file that runs as a program, if one does. */
  constructor(main = null) {
    this.main = main;
    Registry.current = this;
  }

  /** A promise of the file's exports, in an object that keeps them from being awaited. */
  async start(source) {
    if (!source.isModule) return { exports: this.#script(source).exports };
    this.modules.set(source.file, source.newModule());
    return { exports: (await this.evaluated(this.modules.get(source.file))).namespace };
  }

  #script({ file, wrapper }) {
    const module = { exports: {}, filename: file, parent: file === this.main ? null : {} };
    this.scripts.set(file, module);
    const [require, folder] = [this.#requireFrom(file), path.dirname(file)];
    try {
      wrapper.call(module.exports, module.exports, require, module, file, folder);
    } catch (error) {
      this.scripts.delete(file);
      throw error;
    }
    return module;
  }

  #requireFrom(file) {
    return Object.assign((specifier) => this.#required(specifier, file), {
      main: this.scripts.get(this.main) ?? {},
      resolve: (specifier) => resolved(specifier, file),
    });
  }

  #required(specifier, from) {
    if (/^(node:)?module$/.test(specifier)) {
      return { ...builtin("module"), createRequire: () => this.#requireFrom(from) };
    }
    if (isBuiltin(specifier)) return builtin(specifier);
    const file = resolved(specifier, from);
    if (!isScript(file) || (isInstalled(file) && !isInstalled(from))) return require(file);
    if (this.scripts.has(file)) return this.scripts.get(file).exports;
    if (Source.of(file).isModule) throw new Halt(`${specifier} is an ES module, so import it`);
    return this.#script(Source.of(file)).exports;
  }

  imported(specifier, from) {
    const file = isBuiltin(specifier) ? null : resolved(specifier, from);
    const key = file ?? specifier;
    if (!this.modules.has(key)) {
      const source = file && isScript(file) ? Source.of(file) : null;
      const module = source?.isModule ? source.newModule() : this.#adapted(specifier, from);
      this.modules.set(key, module);
    }
    return this.modules.get(key);
  }

  /** What `require` gives, as an ES module. */
  #adapted(specifier, from) {
    const exports = this.#required(specifier, from);
    const all = { ...exports, default: exports?.__esModule ? exports.default : exports };
    const module = new vm.SyntheticModule(Object.keys(all), () => {
      for (const [name, value] of Object.entries(all)) module.setExport(name, value);
    });
    return module;
  }

  async evaluated(module) {
    if (module.status === "unlinked") {
      await module.link((specifier, { identifier }) => this.imported(specifier, identifier));
    }
    await module.evaluate();
    return module;
  }
}

module.exports = { Registry, Source };
