package stringcheck.runner;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;

/**
 * Times a call, and ends it early without ending the JVM. Thread.stop and the security manager are
 * gone from recent versions, so java.py writes calls of `tick` and `exit` into the user's code.
 */
public final class Guard {
    /** Unwinds the user's code. If that catches it, the next tick throws another. */
    static class Stop extends Error {}

    static final class Timeout extends Stop {}

    static final class Exit extends Stop {
        final int code;

        Exit(int code) {
            this.code = code;
        }
    }

    /** The thread that makes the calls, and all that they start. */
    static final ThreadGroup THREADS = new ThreadGroup("main") {
        @Override
        public void uncaughtException(Thread thread, Throwable thrown) {
            fail(thrown);
        }
    };

    private static final long LOOK = 10_000_000, LAST_WAIT = 200_000_000;
    private static final ThreadMXBean CLOCKS = ManagementFactory.getThreadMXBean();

    private static volatile boolean stopping;
    private static boolean running, late;
    private static Throwable ending;
    private static long limit, began, ownBefore, allBefore, lastLook, idle, watched;

    public static void tick() {
        if (stopping) throw stop(new Timeout());
    }

    public static void exit(int code) {
        throw stop(new Exit(code));
    }

    static boolean isStopping() {
        return stopping;
    }

    private static synchronized Stop stop(Stop cause) {
        fail(cause);
        return cause;
    }

    /** The first cause is the call's ending. Later ones come of stopping it. */
    static synchronized void fail(Throwable cause) {
        if (ending == null && (!stopping || late)) ending = cause;
        stopAll();
    }

    private static void stopAll() {
        if (!stopping) {
            stopping = true;
            THREADS.interrupt();
        }
    }

    static synchronized void begin(long nanoseconds) {
        limit = nanoseconds;
        running = true;
        allBefore = -1;
        idle = watched = 0;
        ownBefore = CLOCKS.getCurrentThreadCpuTime();
        began = System.nanoTime();
    }

    /** Processor time since `begin`. The collector and other threads show only in a long call. */
    static synchronized double seconds() {
        long passed = System.nanoTime() - began;
        long own = CLOCKS.getCurrentThreadCpuTime() - ownBefore;
        return Math.min(passed, Math.max(own, watched)) / 1e9;
    }

    /** What ended the call, or null if it returned. */
    static Throwable end() {
        synchronized (Guard.class) {
            running = false;
        }
        long deadline = System.nanoTime() + LAST_WAIT;
        while (stopping && othersRun() && System.nanoTime() < deadline) Thread.yield();
        synchronized (Guard.class) {
            // A deep stack can take longer to unwind than it took to fill.
            boolean isTold = ending instanceof Timeout || ending instanceof VirtualMachineError;
            Throwable cause = late && !isTold ? new Timeout() : ending;
            ending = null;
            stopping = late = false;
            Thread.interrupted();
            return cause;
        }
    }

    /** As the JVM does when main returns: wait for all threads but the daemons, and stop those. */
    static void awaitThreads(Thread[] elders) {
        for (boolean waited = true; waited && !stopping; ) {
            waited = false;
            for (Thread thread : threads()) {
                if (thread.isDaemon() || Arrays.asList(elders).contains(thread)) continue;
                waited = true;
                try {
                    thread.join();
                } catch (InterruptedException stopped) {
                    break;
                }
            }
        }
        synchronized (Guard.class) {
            if (THREADS.activeCount() > elders.length) stopAll();
        }
    }

    static Thread[] threads() {
        Thread[] threads = new Thread[THREADS.activeCount() + 8];
        return Arrays.copyOf(threads, THREADS.enumerate(threads));
    }

    /** One that was interrupted is about to. */
    private static boolean othersRun() {
        for (Thread thread : threads()) {
            boolean runs = thread.getState() == Thread.State.RUNNABLE || thread.isInterrupted();
            if (runs && thread != Thread.currentThread()) return true;
        }
        return false;
    }

    /** Holds each call to its limit, for as long as the thread that makes them lives. */
    static void watch(Thread caller) {
        while (caller.isAlive()) {
            LockSupport.parkNanos(LOOK);
            look();
        }
    }

    /** Time spent asleep or blocked counts, and time spent waiting for a processor does not. */
    private static synchronized void look() {
        long now = System.nanoTime();
        if (!running || stopping || now - began < LOOK / 2) return;
        long all = processorTime();
        if (allBefore < 0) allBefore = all;
        else if (!othersRun()) idle += now - lastLook;
        lastLook = now;
        watched = Math.min(now - began, all - allBefore + idle);
        if (watched > limit) {
            late = true;
            stopAll();
        }
    }

    static long processorTime() {
        return ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO).toNanos();
    }
}
