package stringcheck.runner;

import java.lang.reflect.Array;

/** One call: the values that its snippet reads, and the buffers that it declares. */
public final class Order extends Words {
    static final int MAIN = -1;

    final long id = Long.parseLong(word());
    final long nanoseconds = Long.parseLong(word()) * 1000;
    final boolean isolated = integer() != 0;
    public final int room = integer();
    final int snippet = integer();
    /** About as many as the symbols in its values. */
    final int size;

    public Object table, out;
    public int[] count;

    Order(String line) {
        super(line);
        size = line.length() / 4;
    }

    /** The snippet has its values, and what follows is the user's code. */
    public void begin() {
        Guard.begin(nanoseconds);
    }

    /** What the call left in its buffers. */
    Object left(Object returned) {
        if (out == null) return table;
        if (!out.getClass().isArray()) return out;
        if (count != null) return first(count[0], out);
        return returned instanceof Integer ? first((Integer) returned, out) : null;
    }

    /** An array that is returned beside a count has only so many entries. */
    Object counted(Object returned) {
        boolean isCounted = count != null && out == null && returned instanceof int[];
        return isCounted ? first(count[0], returned) : returned;
    }

    private static Object first(int length, Object array) {
        if (length < 0 || length > Array.getLength(array)) return null;
        Object start = Array.newInstance(array.getClass().getComponentType(), length);
        System.arraycopy(array, 0, start, 0, length);
        return start;
    }
}
