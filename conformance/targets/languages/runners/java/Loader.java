package stringcheck.runner;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.File;
import java.io.Flushable;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The user's classes and libraries. Each loader has its own copy of their static state. */
final class Loader extends ClassLoader {
    /** In the name of a snippet's class, before its number. */
    private static final String CALL = "$$Call";
    private static final Map<String, byte[]> CLASSES = new HashMap<>();
    private static final Map<String, String> SNIPPETS = new HashMap<>();
    private static final Map<Class<?>, byte[]> BORROWED = new ConcurrentHashMap<>();
    private static final boolean HAS_LIBRARIES =
            System.getProperty("java.class.path").contains(File.pathSeparator);

    private final Map<Integer, Call> calls = new HashMap<>();
    private final List<Class<?>> printers = new ArrayList<>();

    static void read(File folder, String prefix) throws IOException {
        for (File file : folder.listFiles()) {
            if (file.isDirectory()) {
                read(file, prefix + file.getName() + ".");
                continue;
            }
            String name = prefix + file.getName().substring(0, file.getName().lastIndexOf('.'));
            CLASSES.put(name, Files.readAllBytes(file.toPath()));
            int mark = name.lastIndexOf(CALL);
            if (mark >= 0) SNIPPETS.put(name.substring(mark + CALL.length()), name);
        }
    }

    static boolean isUsers(String name) {
        return CLASSES.containsKey(name) && !name.contains(CALL);
    }

    static boolean mentions(String constant) {
        for (byte[] bytes : CLASSES.values()) {
            if (new String(bytes, ISO_8859_1).contains(constant)) return true;
        }
        return false;
    }

    /** Whether any class may have a static initialiser, or a static field that can change. */
    boolean hasState() throws ClassNotFoundException {
        if (HAS_LIBRARIES || mentions("<clinit>")) return true;
        for (String name : CLASSES.keySet()) {
            if (!isUsers(name)) continue;
            for (Field field : loadClass(name).getDeclaredFields()) {
                int modifiers = field.getModifiers();
                if (Modifier.isStatic(modifiers) && !Modifier.isFinal(modifiers)) return true;
            }
        }
        return false;
    }

    Call call(int snippet) throws ReflectiveOperationException {
        if (!calls.containsKey(snippet)) {
            String name = SNIPPETS.get(snippet == Order.MAIN ? "Main" : String.valueOf(snippet));
            if (name == null) throw new NoSuchMethodException("main");
            calls.put(snippet, (Call) loadClass(name).getConstructor().newInstance());
        }
        return calls.get(snippet);
    }

    /** A method may print to a static writer that only main would flush. */
    void flushWriters() throws IllegalAccessException {
        for (int i = 0; i < printers.size(); i++) {
            for (Field field : printers.get(i).getDeclaredFields()) {
                if (!Modifier.isStatic(field.getModifiers())) continue;
                if (!Flushable.class.isAssignableFrom(field.getType())) continue;
                field.setAccessible(true);
                try {
                    if (field.get(null) != null) ((Flushable) field.get(null)).flush();
                } catch (IOException closed) {
                    // and so flushed already
                }
            }
        }
    }

    /** The bytes of a class from CLASSPATH, or null for one of ours or of the JDK. */
    private static byte[] borrowed(Class<?> type) throws ClassNotFoundException {
        boolean isOurs = type.getPackageName().equals(Loader.class.getPackageName());
        if (isOurs || type.getModule().isNamed()) return null;
        if (!BORROWED.containsKey(type)) {
            String file = type.getName().replace('.', '/') + ".class";
            try (var bytes = getSystemResourceAsStream(file)) {
                BORROWED.put(type, bytes.readAllBytes());
            } catch (IOException error) {
                throw new ClassNotFoundException(type.getName(), error);
            }
        }
        return BORROWED.get(type);
    }

    @Override
    protected synchronized Class<?> loadClass(String name, boolean resolve)
            throws ClassNotFoundException {
        byte[] bytes = CLASSES.get(name);
        if (bytes == null) {
            Class<?> shared = Class.forName(name, false, getSystemClassLoader());
            if ((bytes = borrowed(shared)) == null) return shared;
        }
        Class<?> loaded = findLoadedClass(name);
        if (loaded == null) {
            loaded = defineClass(name, bytes, 0, bytes.length);
            if (new String(bytes, ISO_8859_1).contains("java/io/")) printers.add(loaded);
        }
        return loaded;
    }
}
