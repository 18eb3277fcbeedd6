package stringcheck.runner;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Enumeration;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.BaseStream;

/** Writes what a call gave as JSON. A part that closes a cycle or lies too deep is null. */
final class Values {
    private static final int DEEPEST = 10, DEEPEST_OBJECT = 3;
    private static final long MOST_ITEMS = 1 << 25;

    private static final class TooLarge extends RuntimeException {}

    private final Json json;
    private final Set<Object> path = Collections.newSetFromMap(new IdentityHashMap<>());
    /** Objects often hold tables of a fixed, vast size, which no answer to a small input needs. */
    private final long mostInField;
    private long allowed;
    private int objects;

    Values(Json json, long inputSize) {
        this.json = json;
        mostInField = Math.min(MOST_ITEMS, (1 << 14) + 4 * inputSize * inputSize);
    }

    /** The value, with a lazy sequence run to its end. */
    static Object drained(Object value) {
        Iterator<?> items = value instanceof Collection ? null : iterator(value);
        if (items == null) return value;
        List<Object> list = new ArrayList<>();
        while (items.hasNext()) {
            Guard.tick();
            list.add(items.next());
        }
        return list;
    }

    private static Iterator<?> iterator(Object value) {
        if (value instanceof java.nio.file.Path) return null;
        if (value instanceof Iterable) return ((Iterable<?>) value).iterator();
        if (value instanceof Iterator) return (Iterator<?>) value;
        if (value instanceof BaseStream) return ((BaseStream<?, ?>) value).iterator();
        if (value instanceof Enumeration) return ((Enumeration<?>) value).asIterator();
        if (value instanceof BitSet) return ((BitSet) value).stream().iterator();
        return null;
    }

    /** A value that cannot be written is null, and spoils nothing else. */
    void write(Object value) {
        writeOrNull(value, MOST_ITEMS);
    }

    private void writeOrNull(Object value, long most) {
        int start = json.text.length();
        allowed = most;
        try {
            any(value);
        } catch (RuntimeException | ReflectiveOperationException | VirtualMachineError failure) {
            json.text.setLength(start);
            json.raw("null");
        }
    }

    private void spend(long items) {
        if ((allowed -= items) < 0) throw new TooLarge();
    }

    private void any(Object value) throws ReflectiveOperationException {
        spend(1);
        if (value == null || value instanceof Boolean) json.raw(value);
        else if (value instanceof Number && !isUsers(value.getClass())) json.raw(value);
        else if (value instanceof CharSequence) string((CharSequence) value);
        else if (value instanceof Character) string(value.toString());
        else if (value instanceof char[]) string(new String((char[]) value));
        else if (value instanceof byte[]) string(new String((byte[]) value, ISO_8859_1));
        else if (value instanceof Enum) string(((Enum<?>) value).name());
        else if (value instanceof Optional) any(((Optional<?>) value).orElse(null));
        else if (value instanceof OptionalInt) only(((OptionalInt) value).stream());
        else if (value instanceof OptionalLong) only(((OptionalLong) value).stream());
        else if (value instanceof OptionalDouble) only(((OptionalDouble) value).stream());
        else if (path.size() >= DEEPEST || !path.add(value)) json.raw("null");
        else {
            try {
                composite(value);
            } finally {
                path.remove(value);
            }
        }
    }

    private void string(CharSequence symbols) {
        spend(symbols.length());
        json.string(symbols);
    }

    private void only(BaseStream<?, ?> stream) {
        Iterator<?> items = stream.iterator();
        json.raw(items.hasNext() ? items.next() : null);
    }

    private void composite(Object value) throws ReflectiveOperationException {
        if (value instanceof Object[]) {
            list(Arrays.asList((Object[]) value).iterator());
        } else if (value.getClass().isArray()) { // of numbers or booleans
            spend(Array.getLength(value));
            String nested = Arrays.deepToString(new Object[] {value});
            json.text.append(nested, 1, nested.length() - 1);
        } else if (value instanceof Map) {
            json.raw("{");
            for (Map.Entry<?, ?> entry : ((Map<?, ?>) value).entrySet()) {
                json.key(String.valueOf(entry.getKey()));
                any(entry.getValue());
            }
            json.raw("}");
        } else if (value instanceof Map.Entry) {
            var pair = (Map.Entry<?, ?>) value;
            composite(Arrays.asList(pair.getKey(), pair.getValue()));
        } else {
            Iterator<?> items = iterator(value);
            if (items != null) list(items);
            else if (objects < DEEPEST_OBJECT) object(value);
            else json.raw("null");
        }
    }

    private void list(Iterator<?> items) throws ReflectiveOperationException {
        json.raw("[");
        while (items.hasNext()) item(items.next());
        json.raw("]");
    }

    private void item(Object value) throws ReflectiveOperationException {
        json.next();
        any(value);
    }

    private void object(Object value) throws ReflectiveOperationException {
        objects++;
        try {
            json.raw("{");
            for (Field field : FIELDS.get(value.getClass())) {
                json.key(field.getName());
                if (path.size() == 1) writeOrNull(field.get(value), mostInField);
                else any(field.get(value));
            }
            json.raw("}");
        } finally {
            objects--;
        }
    }

    private static boolean isUsers(Class<?> type) {
        return type.getClassLoader() instanceof Loader;
    }

    /** An object's own fields, then those that it inherits. Of the JDK's, only the public ones. */
    private static final ClassValue<List<Field>> FIELDS = new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
            List<Field> fields = new ArrayList<>();
            Set<String> names = new HashSet<>();
            for (; type != null; type = type.getSuperclass()) {
                for (Field field : isUsers(type) ? type.getDeclaredFields() : type.getFields()) {
                    if (Modifier.isStatic(field.getModifiers()) || field.isSynthetic()) continue;
                    if (names.add(field.getName()) && field.trySetAccessible()) fields.add(field);
                }
            }
            return fields;
        }
    };
}
