package stringcheck.runner;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;

/** The standard streams as the user's code sees them. The real ones carry orders and replies. */
public final class Console {
    private static final int MOST_PRINTED = Integer.getInteger("stringcheck.printed");

    private static final class Capture extends ByteArrayOutputStream {
        @Override
        public void write(int symbol) {
            if (!Guard.isStopping() && count < MOST_PRINTED) super.write(symbol);
        }

        @Override
        public void write(byte[] bytes, int start, int length) {
            if (!Guard.isStopping()) keep(bytes, start, length);
        }

        synchronized void keep(byte[] bytes, int start, int length) {
            super.write(bytes, start, Math.min(length, MOST_PRINTED - count));
        }
    }

    /** It outlives a call, since a static field may hold it, so it cannot be closed. */
    private static final class Lasting extends PrintStream {
        Lasting(OutputStream sink) {
            super(sink, false, UTF_8);
        }

        @Override
        public void close() {
            flush();
        }
    }

    private static final Capture PRINTED = new Capture();
    private static final OutputStream ERRORS =
            new BufferedOutputStream(new FileOutputStream(FileDescriptor.err));
    private static PrintStream out, err;
    private static byte[] input;
    private static FileInputStream rawInput;
    private static FileOutputStream rawOutput;
    private static RandomAccessFile rawPrinted;

    static {
        renew();
    }

    /** A call that ends in the middle of printing leaves a part in the stream's own buffers. */
    static void renew() {
        out = new Lasting(PRINTED);
        err = new Lasting(ERRORS);
    }

    static void open(String stdin) {
        input = stdin.getBytes(UTF_8);
        PRINTED.reset();
        System.setIn(new ByteArrayInputStream(input));
        System.setOut(out);
        System.setErr(err);
    }

    /** What was printed since `open`. */
    static String close() throws IOException {
        err.flush();
        if (rawInput != null) rawInput.close();
        rawInput = null;
        if (rawPrinted != null) {
            byte[] bytes = new byte[(int) Math.min(rawPrinted.length(), MOST_PRINTED)];
            rawPrinted.readFully(bytes);
            rawPrinted.setLength(0);
            PRINTED.keep(bytes, 0, bytes.length);
        }
        return PRINTED.toString(UTF_8);
    }

    /** Stands for FileDescriptor.in. */
    public static FileDescriptor in() {
        try {
            if (rawInput == null) {
                File file = File.createTempFile("stringcheck", null);
                try (var writer = new FileOutputStream(file)) {
                    rawInput = new FileInputStream(file);
                    file.delete();
                    writer.write(input);
                }
            }
            return rawInput.getFD();
        } catch (IOException error) {
            throw new UncheckedIOException(error);
        }
    }

    /** Stands for FileDescriptor.out. */
    public static FileDescriptor out() {
        try {
            if (rawOutput == null || !rawOutput.getFD().valid()) {
                if (rawPrinted != null) rawPrinted.close();
                File file = File.createTempFile("stringcheck", null);
                rawOutput = new FileOutputStream(file, true);
                rawPrinted = new RandomAccessFile(file, "rw");
                file.delete();
            }
            return rawOutput.getFD();
        } catch (IOException error) {
            throw new UncheckedIOException(error);
        }
    }
}
