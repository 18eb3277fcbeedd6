/* exact-match in C:  cc -O2 -o matcher matcher.c && stringcheck check exact-match cmd:./matcher
 *
 * It reads just enough JSON for this problem's requests. */
#define _POSIX_C_SOURCE 200809L
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    unsigned *symbols; /* code points, since positions count those and NUL is a symbol too */
    size_t length;
} Word;

/* One symbol of a JSON string: an escape, or a UTF-8 sequence. */
static unsigned next_symbol(const char **at) {
    unsigned symbol = (unsigned char)*(*at)++;
    if (symbol == '\\') {
        static const char letters[] = "bfnrt", meanings[] = "\b\f\n\r\t";
        char escape = *(*at)++, digits[5] = {0};
        const char *letter = strchr(letters, escape);
        if (escape != 'u') return letter ? meanings[letter - letters] : escape;
        memcpy(digits, *at, 4);
        *at += 4;
        return strtoul(digits, NULL, 16);
    }
    int more = (symbol >= 0xC0) + (symbol >= 0xE0) + (symbol >= 0xF0);
    if (more) symbol &= 0x3F >> more;
    while (more--) symbol = symbol << 6 | (*(*at)++ & 0x3F);
    return symbol;
}

/* What follows a key such as "\"id\":". Inside a string, its quotes would have been escaped. */
static const char *after(const char *line, const char *key) {
    return strstr(line, key) + strlen(key);
}

static Word word_at(const char *at) {
    Word word = {malloc(strlen(at) * sizeof *word.symbols), 0};
    if (!word.symbols) abort();
    for (at = strchr(at, '"') + 1; *at != '"';) word.symbols[word.length++] = next_symbol(&at);
    return word;
}

static void print_starts(Word text, Word pattern) {
    const char *comma = "";
    for (size_t i = 0; i + pattern.length <= text.length; i++) {
        if (!memcmp(text.symbols + i, pattern.symbols, pattern.length * sizeof *text.symbols)) {
            printf("%s%zu", comma, i);
            comma = ",";
        }
    }
}

int main(void) {
    char *line = NULL;
    size_t capacity = 0;
    if (getline(&line, &capacity, stdin) < 0) return 1;
    puts(strstr(line, "\"exact-match\"") ? "{\"protocol\": 1}"
                                         : "{\"error\": \"I solve exact-match\"}");
    fflush(stdout);
    while (getline(&line, &capacity, stdin) > 0) {
        Word text = word_at(after(line, "\"text\":"));
        Word pattern = word_at(after(line, "\"pattern\":"));
        printf("{\"id\": %ld, \"answer\": [", atol(after(line, "\"id\":")));
        print_starts(text, pattern);
        puts("]}");
        fflush(stdout); /* or the reply stays in the buffer, and both sides wait */
        free(text.symbols);
        free(pattern.symbols);
    }
    free(line);
    return 0;
}
