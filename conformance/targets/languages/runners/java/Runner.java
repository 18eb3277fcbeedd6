package stringcheck.runner;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Scanner;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Answers orders, as language.py describes. Its argument is the folder of the user's classes. */
public final class Runner implements Runnable {
    private static final long STACK = 256 << 20, LARGE_HEAP = 512 << 20;
    private static final long TIME_TO_REPORT = 5_000_000_000L;
    private static final int MOST_FRAMES = 8, LONGEST_MESSAGE = 2000;

    private final BufferedReader orders = Words.lines();
    private Loader kept = new Loader();
    private boolean hasState;
    private long shrunkHeap;

    public static void main(String[] arguments) throws IOException {
        Loader.read(new File(arguments[0]), "");
        Thread caller = new Thread(Guard.THREADS, new Runner(), "main", STACK);
        caller.start();
        Guard.watch(caller);
    }

    @Override
    public void run() {
        try {
            hasState = kept.hasState();
            warmUp();
            orders.readLine();
            new Json().raw("{\"protocol\":1}").send();
            for (String line; (line = orders.readLine()) != null; ) {
                reply(new Order(line)).send();
                shrinkHeap();
            }
            Runtime.getRuntime().halt(0);
        } catch (Throwable failure) {
            failure.printStackTrace();
            System.err.flush();
            Runtime.getRuntime().halt(1);
        }
    }

    /** One call's garbage must not count against the memory of the next. */
    private void shrinkHeap() {
        if (Runtime.getRuntime().totalMemory() <= shrunkHeap + LARGE_HEAP) return;
        System.gc();
        shrunkHeap = Runtime.getRuntime().totalMemory();
    }

    /** The first use of these parts of the JDK takes longer than a short limit. */
    private static void warmUp() {
        Guard.processorTime();
        if (Loader.mentions("java/util/Scanner")) new Scanner("1").nextInt();
        if (Loader.mentions("printf") || Loader.mentions("format")) String.format("%d", 1);
        if (Loader.mentions("java/lang/invoke/") || Loader.mentions("java/util/stream/")) {
            IntStream.range(0, 2).mapToObj(String::valueOf).sorted().collect(Collectors.joining());
        }
    }

    private Json reply(Order order) throws IOException {
        boolean isProgram = order.snippet == Order.MAIN;
        Loader loader = hasState && (isProgram || order.isolated) ? new Loader() : kept;
        Thread[] elders = Guard.threads();
        Console.open(isProgram ? order.string() : "");
        Object returned = null;
        try {
            returned = Values.drained(loader.call(order.snippet).$run(order));
            if (isProgram) Guard.awaitThreads(elders);
            else if (hasState) loader.flushWriters();
        } catch (Throwable thrown) {
            Guard.fail(thrown);
        }
        double seconds = Guard.seconds();
        Throwable ending = Guard.end();
        String printed = Console.close();

        Json reply = new Json().raw("{").key("id").raw(order.id).key("seconds").raw(seconds);
        if (ending == null || isProgram && isCleanExit(ending)) {
            reply.key("answer").raw("{").key("printed").string(printed);
            report(reply.key("returned"), order.counted(returned), order);
            report(reply.key("out"), order.left(returned), order);
            return reply.raw("}}");
        }
        if (ending instanceof VirtualMachineError) Console.renew();
        // What we cut short, or what failed to load, must not be held against later calls.
        boolean isBroken = ending instanceof Guard.Stop || ending instanceof LinkageError;
        if (hasState && isBroken && loader == kept) kept = new Loader();
        return failure(reply, ending, order).raw("}");
    }

    private static boolean isCleanExit(Throwable ending) {
        return ending instanceof Guard.Exit && ((Guard.Exit) ending).code == 0;
    }

    /** This too can run the user's code, such as an iterator. */
    private static void report(Json reply, Object value, Order order) {
        int start = reply.text.length();
        Guard.begin(TIME_TO_REPORT);
        try {
            new Values(reply, order.size).write(value);
        } catch (Error failure) {
            reply.text.setLength(start);
            reply.raw("null");
        }
        Guard.end();
    }

    private static Json failure(Json reply, Throwable ending, Order order) {
        if (ending instanceof ExceptionInInitializerError && ending.getCause() != null) {
            ending = ending.getCause();
        }
        String status = ending instanceof OutOfMemoryError ? "memory" : "error";
        String name = ending.getClass().getName(), message = ending.getMessage();
        name = name.substring(Math.max(name.lastIndexOf('.'), name.lastIndexOf('$')) + 1);
        message = message == null ? name : name + ": " + message;
        if (ending instanceof Guard.Timeout) {
            status = "timeout";
            name = "";
            message = "no answer within " + order.nanoseconds / 1e9 + " s";
        } else if (ending instanceof Guard.Exit) {
            name = "System.exit";
            message = "it called System.exit(" + ((Guard.Exit) ending).code + ")";
        }
        message = message.substring(0, Math.min(message.length(), LONGEST_MESSAGE));
        reply.key("status").string(status).key("error").string(message);
        return reply.key("exception").string(name).key("traceback").string(traceback(ending));
    }

    /** The user's innermost frames, outermost first, and each place of a recursion once. */
    private static String traceback(Throwable thrown) {
        Set<String> lines = new LinkedHashSet<>();
        for (StackTraceElement frame : thrown.getStackTrace()) {
            if (lines.size() == MOST_FRAMES || !Loader.isUsers(frame.getClassName())) continue;
            String place = frame.getFileName() + ":" + frame.getLineNumber();
            lines.add(place + " in " + frame.getMethodName());
        }
        List<String> inwards = new ArrayList<>(lines);
        Collections.reverse(inwards);
        return String.join("\n", inwards);
    }
}
