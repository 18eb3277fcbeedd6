// Put an exception into words, with the frames that are the user's.
"use strict";

const path = require("path");
const { inspect, types } = require("util");
const { Exit, Halt } = require("./run.cjs");
const { OutOfTime } = require("./watchdog.cjs");

const LONGEST_MESSAGE = 2000;
const MOST_FRAMES = 8;

const frames = new WeakMap();
Error.stackTraceLimit = 30;
Error.prepareStackTrace = (error, sites) => {
  frames.set(error, sites);
  return [Error.prototype.toString.call(error), ...sites].join("\n    at ");
};

const isOurs = (error) => [Exit, Halt, OutOfTime].some((type) => error instanceof type);

function describe(error) {
  if (isOurs(error)) return error.message;
  const isError = types.isNativeError(error);
  const words = isError ? `${error.name}: ${error.message}` : `it threw ${inspect(error)}`;
  return words.slice(0, LONGEST_MESSAGE);
}

/** The innermost frames, outermost first, and each place of a recursion once. */
function traceback(error, folder) {
  if (!error?.stack) return ""; // asking for it is what records the frames
  const places = (frames.get(error) ?? []).flatMap((site) => {
    const file = site.getFileName() ?? "";
    if (!path.isAbsolute(file) || path.dirname(file) === __dirname) return [];
    const name = site.getFunctionName();
    return `${path.relative(folder, file)}:${site.getLineNumber()}${name ? ` in ${name}` : ""}`;
  });
  return [...new Set(places)].slice(0, MOST_FRAMES).reverse().join("\n");
}

/** The fields of a reply that has no answer. */
function failure(error, folder) {
  const status = error instanceof OutOfTime ? "timeout" : error instanceof Exit ? "crash" : "error";
  const exception = types.isNativeError(error) && !isOurs(error) ? String(error.name) : "";
  return { status, error: describe(error), exception, traceback: traceback(error, folder) };
}

module.exports = { describe, failure };
