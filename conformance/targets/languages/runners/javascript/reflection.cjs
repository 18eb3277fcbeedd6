// Find the functions that an evaluated file offers. However it exports them, they are then values.
"use strict";

const { types } = require("util");
const vm = require("vm");
const { addedTo } = require("./globals.cjs");

const DEEPEST = 3;
const MOST_MEMBERS = 500; // an object with more is data
const NAME = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;

const textOf = (callable) => Function.prototype.toString.call(callable);
const isNative = (callable) => textOf(callable).endsWith("{ [native code] }");
const isObject = (value) => Object(value) === value;
const variables = new Map();

function isVariable(name) {
  if (!variables.has(name)) {
    try {
      variables.set(name, NAME.test(name) && Boolean(new vm.Script(`"use strict"; let ${name}`)));
    } catch {
      variables.set(name, false); // a reserved word
    }
  }
  return variables.get(name);
}

/** Names for the exports that have none at the top level. The rest are members of `exports`. */
function exposed({ exports }, { names, stem, whole }) {
  const found = new Map();
  const taken = new Set(names);
  const isFree = (name) => isVariable(name) && !taken.has(name) && !found.has(name);
  const main = whole.isModule || exports?.__esModule ? exports.default : exports;
  for (const holder of [exports, main]) {
    if (!isObject(holder) || typeof holder === "function" || holder[Symbol.iterator]) continue;
    const members = Object.keys(holder).slice(0, MOST_MEMBERS).filter(isFree);
    // A method that uses `this` needs its object.
    const standsAlone = (value) =>
      typeof value === "function" && !/^[A-Z]/.test(value.name)
        ? !/\bthis\b/.test(textOf(value))
        : isObject(value);
    for (const name of members) if (standsAlone(holder[name])) found.set(name, holder[name]);
  }
  if (isObject(main) && (main !== exports || typeof main === "function")) {
    const own = typeof main === "function" && main.name !== "exports" ? main.name : "";
    found.set([own, stem].find(isFree) ?? "$default", main);
  }
  if (isFree("exports")) found.set("exports", exports);
  return found;
}

/** The descriptors of an object's members, also those from classes that are not built in. */
function membersOf(object) {
  const members = new Map();
  for (let level = object; level; level = Object.getPrototypeOf(level)) {
    const maker = typeof level === "function" ? level : level.constructor;
    if (level !== object && typeof maker === "function" && isNative(maker)) break;
    const names = Object.getOwnPropertyNames(level);
    if (names.length > MOST_MEMBERS) break;
    for (const name of names.filter((name) => NAME.test(name) && !members.has(name))) {
      members.set(name, Object.getOwnPropertyDescriptor(level, name));
    }
  }
  for (const name of ["constructor", "prototype", "caller"]) members.delete(name);
  return [...members];
}

function described(path, callable) {
  const members = isObject(callable.prototype) ? membersOf(callable.prototype) : [];
  const lineage = [];
  for (let each = callable; typeof each === "function"; each = Object.getPrototypeOf(each)) {
    if (each === callable || !isNative(each)) lineage.push(textOf(each));
  }
  const methods = members.filter(([, { value }]) => typeof value === "function");
  return {
    path,
    lineage,
    methods: Object.fromEntries(methods.map(([name, { value }]) => [name, textOf(value)])),
    getters: members.filter(([, { get }]) => get).map(([name]) => name),
  };
}

/** Each function once, by its shortest path. One that is only imported is not the file's. */
function functionsOf(instance, { names, whole }) {
  const valueOf = (name) => instance.evaluate(`try { ${name} } catch {}`);
  const roots = [...names, ...addedTo(globalThis)].filter(isVariable);
  const exported = new Set(instance.exposed.values());
  for (const holder of [...exported].filter(isObject)) {
    if (holder[Symbol.iterator]) continue;
    for (const [, { value }] of membersOf(holder)) exported.add(value);
  }
  let level = [
    ...roots.map((name) => [[name], valueOf(name)]),
    ...[...instance.exposed].map(([name, value]) => [[name], value]),
    ...addedTo(String.prototype).map((name) => [
      ["String", "prototype", name],
      Object.getOwnPropertyDescriptor(String.prototype, name).value,
    ]),
  ];
  const [seen, found] = [new Set([globalThis]), []];
  for (let depth = 0; depth < DEEPEST; depth++) {
    const next = [];
    for (const [path, value] of level) {
      if (!isObject(value) || seen.has(value) || types.isProxy(value)) continue;
      seen.add(value);
      if (typeof value === "function") {
        const isOwn = exported.has(value) || whole.text.includes(textOf(value));
        if (!isOwn) continue;
        found.push(described(path, value));
      } else if (value[Symbol.iterator] || isSample(value, exported)) {
        continue;
      }
      for (const [name, member] of membersOf(value)) next.push([[...path, name], member.value]);
    }
    level = next;
  }
  return found;
}

/** Whether an object is one that a demonstration made of a class, with inputs of its own. */
function isSample(object, exported) {
  const isPlain = [null, Object.prototype].includes(Object.getPrototypeOf(object));
  return !isPlain && !exported.has(object);
}

module.exports = { exposed, functionsOf };
