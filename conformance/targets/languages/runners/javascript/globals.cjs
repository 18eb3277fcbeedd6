// Keep apart what each evaluation of the file adds to the objects that all of them share: variables
// that were never declared, and methods put on `String.prototype`. A context for each would cost a
// millisecond, and make every use of `Math` slow.
"use strict";

const CLASSES = [Object, Function, Array, String, Number, Map, Set];
const SHARED = [globalThis, Math, ...CLASSES, ...CLASSES.map((each) => each.prototype)];
const { defineProperty, getOwnPropertyDescriptor, getOwnPropertyNames } = Object;

let original;
let owner = {};

/** Take the shared objects as they are now to be clean. */
function markClean() {
  // What cannot be configured could not be taken away again.
  Object.defineProperty = (object, key, how) =>
    defineProperty(object, key, SHARED.includes(object) ? { ...how, configurable: true } : how);
  Object.defineProperties = (object, all) => {
    const keys = Reflect.ownKeys({ ...all });
    for (const key of keys) Object.defineProperty(object, key, all[key]);
    return object;
  };
  original = new Map(SHARED.map((object) => [object, new Set(getOwnPropertyNames(object))]));
}

function addedTo(object) {
  const [names, known] = [getOwnPropertyNames(object), original.get(object)];
  return names.length === known.size ? [] : names.filter((name) => !known.has(name));
}

/** Put away the additions of the last owner, and bring back those of this one, if it has any. */
function handTo(next) {
  if (next === owner) return;
  owner.additions = [];
  for (const object of SHARED) {
    for (const name of addedTo(object)) {
      owner.additions.push([object, name, getOwnPropertyDescriptor(object, name)]);
      Reflect.deleteProperty(object, name);
    }
  }
  owner = next;
  for (const addition of owner.additions ?? []) defineProperty(...addition);
}

module.exports = { addedTo, handTo, markClean };
