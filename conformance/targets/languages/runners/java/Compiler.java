package stringcheck.runner;

import java.io.BufferedReader;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;

/**
 * javac, kept alive so that a second attempt is cheap. Its arguments are javac's options. Each
 * line holds the name and text of some files, and is answered with a list of their errors.
 */
public final class Compiler {
    private static final class Source extends SimpleJavaFileObject {
        final String text;

        Source(String name, String text) throws URISyntaxException {
            super(new URI("source", null, "/" + name, null), Kind.SOURCE);
            this.text = text;
        }

        @Override
        public CharSequence getCharContent(boolean ignoreEncodingErrors) {
            return text;
        }

        /** A public class may be in a file of any name. */
        @Override
        public boolean isNameCompatible(String name, Kind kind) {
            return !name.endsWith("-info");
        }
    }

    public static void main(String[] options) throws IOException, URISyntaxException {
        JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
        var files = javac.getStandardFileManager(null, Locale.ROOT, null);
        BufferedReader requests = Words.lines();
        for (String line; (line = requests.readLine()) != null; ) {
            Words words = new Words(line);
            List<Source> sources = new ArrayList<>();
            for (int i = words.integer(); i > 0; i--) {
                sources.add(new Source(words.string(), words.string()));
            }
            var found = new DiagnosticCollector<JavaFileObject>();
            boolean compiled =
                    javac.getTask(null, files, found, List.of(options), null, sources).call();
            Json reply = new Json().raw("[");
            for (var error : found.getDiagnostics()) {
                if (error.getKind() == Diagnostic.Kind.ERROR) describe(reply, error, sources);
            }
            if (!compiled && reply.text.length() == 1) System.exit(1);
            reply.raw("]").send();
        }
    }

    private static void describe(Json reply, Diagnostic<?> error, List<Source> sources) {
        int file = Math.max(0, sources.indexOf(error.getSource()));
        String text = sources.get(file).text;
        int position = (int) Math.max(0, Math.min(error.getPosition(), text.length()));
        reply.next().raw("{").key("file").raw(file).key("line").raw(error.getLineNumber());
        reply.key("position").raw(text.codePointCount(0, position));
        reply.key("code").string(error.getCode());
        reply.key("message").string(error.getMessage(Locale.ROOT)).raw("}");
    }
}
