package stringcheck.runner;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;

/** One line of JSON in the making. */
final class Json {
    private static final FileOutputStream REPLIES = new FileOutputStream(FileDescriptor.out);

    final StringBuilder text = new StringBuilder();

    Json raw(Object json) {
        text.append(json);
        return this;
    }

    Json string(CharSequence symbols) {
        text.append('"');
        for (int i = 0; i < symbols.length(); i++) {
            char symbol = symbols.charAt(i);
            if (symbol == '\n') text.append("\\n");
            else if (symbol == '"' || symbol == '\\') text.append('\\').append(symbol);
            else if (symbol >= ' ' && !Character.isSurrogate(symbol)) text.append(symbol);
            else text.append("\\u").append(Integer.toHexString(0x10000 | symbol), 1, 5);
        }
        return raw("\"");
    }

    /** The name of an object's next member. */
    Json key(String name) {
        return next().string(name).raw(":");
    }

    /** A comma, unless this is the first item. */
    Json next() {
        char last = text.charAt(text.length() - 1);
        return last == '[' || last == '{' ? this : raw(",");
    }

    void send() throws IOException {
        REPLIES.write(text.append('\n').toString().getBytes(UTF_8));
    }
}
