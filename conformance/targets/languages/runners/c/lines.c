/* Lines through descriptors. The streams of stdio are left to the user's code. */
#include "internal.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The next line, which ends in '\n' and not in NUL, or NULL if the input ends first. */
char *read_line(struct reader *reader) {
    reader->filled -= reader->length;
    if (reader->filled) memmove(reader->data, reader->data + reader->length, reader->filled);
    reader->length = 0;
    for (size_t searched = 0;;) {
        size_t fresh = reader->filled - searched;
        char *end = fresh ? memchr(reader->data + searched, '\n', fresh) : NULL;
        if (end) {
            reader->length = end + 1 - reader->data;
            return reader->data;
        }
        searched = reader->filled;
        if (reader->filled == reader->capacity) {
            reader->capacity = 2 * reader->capacity + 4096;
            if (!(reader->data = realloc(reader->data, reader->capacity))) abort();
        }
        ssize_t got = read(reader->from, reader->data + searched, reader->capacity - searched);
        if (got > 0) {
            reader->filled += got;
        } else if (got == 0 || errno != EINTR) {
            reader->filled = 0;
            return NULL;
        }
    }
}

void write_all(int to, const char *data, size_t size) {
    while (size) {
        ssize_t written = write(to, data, size);
        if (written < 0 && errno == EINTR) continue;
        if (written < 0) return;
        data += written;
        size -= written;
    }
}
