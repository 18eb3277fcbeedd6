// Write what a call returns as JSON. NaN and Infinity keep their names, which Python reads: as
// null they would pass for "not found". For the same reason, what is left out becomes a string.
"use strict";

const { types } = require("util");

const DEEPEST = 10;
const LEFT_OUT = '"[not reported]"';

/** The value, with a generator run to its end. That of an async one is a promise. */
function drained(value) {
  if (typeof value?.next !== "function") return value;
  if (value[Symbol.iterator]) return [...value];
  if (!value[Symbol.asyncIterator]) return value;
  return (async () => {
    const items = [];
    for await (const item of value) items.push(item);
    return items;
  })();
}

function json(root) {
  // An object stays here if part of it was left out, so that a graph is walked only once.
  const entered = new Set();
  let omissions = 0;

  function written(value, depth) {
    if (value === null || value === undefined) return "null";
    if (typeof value === "string") return JSON.stringify(value);
    if (["number", "bigint", "boolean"].includes(typeof value)) return String(value);
    if (typeof value !== "object" || depth > DEEPEST || entered.has(value)) {
      omissions++;
      return LEFT_OUT;
    }
    if (Array.isArray(value) && value.every(Number.isFinite)) return JSON.stringify(value);
    if (types.isBoxedPrimitive(value)) return written(value.valueOf(), depth);
    const before = omissions;
    entered.add(value);
    const text = contents(value, (item) => written(item, depth + 1));
    if (omissions === before) entered.delete(value);
    return text;
  }

  function contents(value, write) {
    const isMap = types.isMap(value);
    if (!isMap && value[Symbol.iterator]) return `[${Array.from(value, write)}]`;
    const fields = (isMap ? [...value] : Object.entries(value))
      .filter(([, item]) => typeof item !== "function")
      .map(([key, item]) => `${JSON.stringify(String(key))}:${write(item)}`);
    return `{${fields}}`;
  }

  return written(root, 0);
}

module.exports = { LEFT_OUT, drained, json };
