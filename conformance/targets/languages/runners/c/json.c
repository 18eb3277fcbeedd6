/* Writing JSON. A byte is the Latin-1 symbol of that number. */
#include "internal.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static char waiting[1 << 16];
static size_t filled;
static int destination, depth;
static bool after_value;
long long outermost_integer;

void send_to(int descriptor) { destination = descriptor; }

static void flush(void) {
    write_all(destination, waiting, filled);
    filled = 0;
}

static void emit_byte(char byte) {
    if (filled == sizeof waiting) flush();
    waiting[filled++] = byte;
}

void emit(const char *text) {
    while (*text) emit_byte(*text++);
}

void emit_escaped(const char *text, size_t size) {
    for (size_t i = 0; i < size; i++) {
        unsigned char byte = text[i];
        if (byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\') {
            emit_byte(byte);
        } else {
            emit("\\u00");
            emit_byte("0123456789abcdef"[byte >> 4]);
            emit_byte("0123456789abcdef"[byte & 15]);
        }
    }
}

void end_line(void) {
    emit_byte('\n');
    flush();
    after_value = false;
}

static void begin_value(void) {
    if (after_value) emit_byte(',');
    after_value = true;
}

static void put_word(const char *word) {
    begin_value();
    emit(word);
}

bool awaits_value(void) { return !after_value; }
int stringcheck_depth(void) { return depth; }

void stringcheck_open(char bracket) {
    begin_value();
    emit_byte(bracket);
    after_value = false;
    depth++;
}

void stringcheck_close(char bracket) {
    emit_byte(bracket);
    after_value = true;
    depth--;
}

void stringcheck_put_string(const char *text, size_t size) {
    put_word("\"");
    emit_escaped(text, size);
    emit_byte('"');
}

void stringcheck_key(const char *name, size_t size) {
    stringcheck_put_string(name, size);
    emit_byte(':');
    after_value = false;
}

void put_key(const char *name) { stringcheck_key(name, strlen(name)); }
void stringcheck_put_null(void) { put_word("null"); }
void stringcheck_put_truth(int truth) { put_word(truth ? "true" : "false"); }

/* `printf` is too slow for a million of them under the sanitizer. */
void stringcheck_put_integer(long long number) {
    char digits[24] = {0}, *first = digits + sizeof digits - 1;
    unsigned long long rest = number < 0 ? -(unsigned long long)number : number;
    do *--first = '0' + rest % 10;
    while (rest /= 10);
    if (number < 0) *--first = '-';
    put_word(first);
    if (!depth) outermost_integer = number;
}

void stringcheck_put_number(double number) {
    char digits[32];
    snprintf(digits, sizeof digits, "%.17g", number);
    char *comma = strchr(digits, ','); /* the user's code may have set a locale */
    if (comma) *comma = '.';
    put_word(isnan(number) ? "NaN" : !isinf(number) ? digits : number < 0 ? "-Infinity" : "Infinity");
}
