// Stop a call once it has used its processor time. A second thread watches, and interrupts with
// SIGINT, which `vm` turns into an exception that the user's code cannot catch.
"use strict";

const process = require("process");
const vm = require("vm");
const { Worker, isMainThread, workerData } = require("worker_threads");

const [STARTING, IDLE, STOPPING] = [0n, -1n, -2n]; // any other state is a deadline
const TICK_MILLISECONDS = 10;
const state = isMainThread ? new BigInt64Array(new SharedArrayBuffer(8)) : workerData;

class OutOfTime extends Error {}

function microseconds() {
  const { user, system } = process.cpuUsage();
  return user + system;
}

function watch() {
  Atomics.store(state, 0, IDLE);
  Atomics.notify(state, 0);
  const never = new Int32Array(new SharedArrayBuffer(4));
  while (Atomics.wait(never, 0, 0, TICK_MILLISECONDS)) {
    const deadline = Atomics.load(state, 0);
    const isLate = deadline > 0n && microseconds() > deadline;
    if (isLate && Atomics.compareExchange(state, 0, deadline, STOPPING) === deadline) {
      process.kill(process.pid, "SIGINT");
    }
  }
}

const gate = { action: null };
const passage = new vm.Script("$stringcheckGate.action()");

function interruptibly(action) {
  gate.action = action;
  return passage.runInThisContext({ breakOnSigint: true, displayErrors: false });
}

/** Run `serve`, inside which `limited` works. Nested so, it need not start a thread each time. */
function watching(serve) {
  Object.defineProperty(globalThis, "$stringcheckGate", { value: gate });
  new Worker(__filename, { workerData: state });
  Atomics.wait(state, 0, STARTING);
  interruptibly(serve);
}

/** The `value` or the `error` of an action, and the `seconds` that it took. */
function limited(seconds, action) {
  const [used, began] = [microseconds(), process.hrtime.bigint()];
  let result;
  try {
    interruptibly(() => {
      Atomics.store(state, 0, BigInt(Math.ceil(used + seconds * 1e6)));
      try {
        result = { value: action() };
      } catch (error) {
        result = { error };
      }
      if (Atomics.exchange(state, 0, IDLE) === STOPPING) for (;;); // the signal is on its way
    });
  } catch {
    result = { error: new OutOfTime(`no answer within ${seconds} s`) };
  }
  const wall = Number(process.hrtime.bigint() - began) / 1e9;
  result.seconds = Math.min(wall, (microseconds() - used) / 1e6);
  return result;
}

if (!isMainThread) watch();

module.exports = { OutOfTime, limited, watching };
