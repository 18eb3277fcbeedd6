/* Writing what a bare pointer leads to, without trusting it. */
#include "internal.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

__attribute__((weak)) void *__asan_region_is_poisoned(const void *, size_t);
__attribute__((weak)) void __asan_poison_memory_region(const void *, size_t);

enum { MOST_INPUTS = 16, DEEPEST_POINTER = 3 };
static const long long UNKNOWN = STRINGCHECK_UNKNOWN;

static struct span {
    const char *first;
    size_t size;
} inputs[MOST_INPUTS], count;
static int input_count;

void forget_notes(void) {
    input_count = 0;
    count.first = NULL;
    outermost_integer = UNKNOWN;
}

void stringcheck_note_input(const char *first, size_t size) {
    if (input_count < MOST_INPUTS) inputs[input_count++] = (struct span){first, size};
}

void stringcheck_note_count(const void *first, size_t size) { count = (struct span){first, size}; }

void stringcheck_fence(const char *first, const char *end) {
    if (__asan_poison_memory_region) __asan_poison_memory_region(first, end - first);
}

static long long counted(void) {
    if (!count.first) return UNKNOWN;
    if (count.size == sizeof(short)) return *(short *)count.first;
    return count.size == sizeof(int) ? *(int *)count.first : *(long long *)count.first;
}

static bool is_mapped(const char *first, size_t size) {
    size_t before = (uintptr_t)first % getpagesize();
    return !msync((void *)(first - before), before + size, MS_ASYNC);
}

static bool is_allowed(const char *first, size_t size) {
    return lenient || !__asan_region_is_poisoned || !__asan_region_is_poisoned(first, size);
}

/* Negative if the string cannot be read to its end. */
static long long measured(const char *string) {
    size_t page = getpagesize();
    for (const char *at = string;; at++) {
        if ((at == string || (uintptr_t)at % page == 0) && !is_mapped(at, 1)) return -1;
        if (!is_allowed(at, 1)) return -1;
        if (!*at) return at - string;
    }
}

/* Writes nothing, and returns false, if they cannot be read. */
static bool put_items(const struct stringcheck_type *type, const char *first, long long length) {
    bool is_string = type->stringcheck_sort == STRINGCHECK_SYMBOL;
    bool is_single = type->stringcheck_sort == STRINGCHECK_RECORD && length == UNKNOWN;
    if (!first && length == UNKNOWN) return stringcheck_put_null(), true;
    if (length == UNKNOWN) length = is_string ? measured(first) : is_single ? 1 : stringcheck_room();
    if (length < 0 || length > INT32_MAX) return false;
    size_t width = type->stringcheck_width, size = length * width;
    if (length && !(is_mapped(first, size) && is_allowed(first, size))) return false;
    if (is_string) {
        stringcheck_put_string(first, length);
    } else if (is_single) {
        type->stringcheck_put(first);
    } else {
        stringcheck_open('[');
        for (size_t at = 0; at < size; at += width) type->stringcheck_put(first + at);
        stringcheck_close(']');
    }
    return true;
}

static void put_answer(const struct stringcheck_type *type, const void *first, long long length) {
    if (put_items(type, first, length == -1 ? 0 : length)) return;
    char detail[128] = "the answer is in memory that was freed, or runs past the end of its block";
    if (length != UNKNOWN)
        snprintf(detail, sizeof detail, "the answer's array does not hold %lld entries", length);
    fail("crash", "bad-pointer", detail);
}

/* A field may be stale or unused, which is no fault. And links between records are not followed. */
void stringcheck_put_field(const struct stringcheck_type *type, const void *first, long long length) {
    bool is_link = type->stringcheck_sort == STRINGCHECK_RECORD &&
                   (length == UNKNOWN || stringcheck_depth() >= DEEPEST_POINTER);
    if (type->stringcheck_sort == STRINGCHECK_SYMBOL) length = UNKNOWN;
    if (is_link || !put_items(type, first, length)) stringcheck_put_null();
}

static void put_offset(const char *pointer) {
    if (!pointer) return stringcheck_put_integer(-1);
    for (struct span *input = inputs; input < inputs + input_count; input++)
        if ((uintptr_t)pointer - (uintptr_t)input->first <= input->size)
            return stringcheck_put_integer(pointer - input->first);
    stringcheck_put_null();
}

/* A `char *` is a string, or as from `strstr`, a place in an input. It is reported as both. */
void stringcheck_put_returned(const struct stringcheck_type *type, const void *first) {
    if (!type) return stringcheck_put_null();
    if (type->stringcheck_sort != STRINGCHECK_SYMBOL) return put_answer(type, first, counted());
    stringcheck_open('{');
    put_key("string");
    put_answer(type, first, first ? counted() : UNKNOWN);
    put_key("offset");
    put_offset(first);
    stringcheck_close('}');
}

void stringcheck_begin_out(void) {
    if (awaits_value()) {
        stringcheck_stop();
        stringcheck_put_null();
    }
    put_key("out");
}

void stringcheck_put_table(const struct stringcheck_type *type, const void *first) {
    if (type) put_answer(type, first, stringcheck_room());
}

void stringcheck_put_out(const struct stringcheck_type *type, const void *first) {
    if (!type) return;
    if (type->stringcheck_sort == STRINGCHECK_SYMBOL) return put_answer(type, first, counted());
    long long length = count.first ? counted() : outermost_integer;
    if (length != UNKNOWN) put_answer(type, first, length);
}
