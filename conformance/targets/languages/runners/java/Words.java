package stringcheck.runner;

import java.io.BufferedReader;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;

/** A line as `as_words` in toolchain.py writes it, with strings in UTF-16BE. */
public class Words {
    private final String line;
    private int at;

    Words(String line) {
        this.line = line;
    }

    static BufferedReader lines() {
        var input = new FileInputStream(FileDescriptor.in);
        return new BufferedReader(new InputStreamReader(input, StandardCharsets.ISO_8859_1));
    }

    String word() {
        int start = at, space = line.indexOf(' ', start);
        at = (space < 0 ? line.length() : space) + 1;
        return line.substring(start, at - 1);
    }

    public int integer() {
        return Integer.parseInt(word());
    }

    public double number() {
        return Double.parseDouble(word());
    }

    public String string() {
        String digits = word();
        char[] symbols = new char[digits.length() / 4];
        for (int i = 1; i < digits.length(); i++) {
            int symbol = (i - 1) / 4;
            symbols[symbol] = (char) (symbols[symbol] << 4 | Character.digit(digits.charAt(i), 16));
        }
        return new String(symbols);
    }

    public String[] strings() {
        String[] strings = new String[integer()];
        for (int i = 0; i < strings.length; i++) strings[i] = string();
        return strings;
    }
}
