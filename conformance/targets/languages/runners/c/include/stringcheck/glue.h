/* The glue for C, which finds a value's type with _Generic.
   STRINGCHECK_RECORDS(X) is defined first, as X(tag, type) for each of the user's structs. */
#pragma once
#include <stringcheck/runner.h>

/* A call that does not match its function is rejected, as it is in C++. */
#pragma GCC diagnostic error "-Wimplicit-function-declaration"
#pragma GCC diagnostic error "-Wincompatible-pointer-types"
#pragma GCC diagnostic error "-Wint-conversion"

#ifndef NULL
#define NULL ((void *)0)
#endif
#undef strlen
#define strlen __builtin_strlen

void stringcheck_prepare(void) {}
void stringcheck_flush(void) {}

#define STRINGCHECK_STRING(name, fenced) char *name = stringcheck_next_string(0);
#define STRINGCHECK_STRINGS(name)                               \
    int stringcheck_count_##name = stringcheck_next_integer(); \
    char **name = stringcheck_next_strings(stringcheck_count_##name);

static char **stringcheck_next_strings(int count) {
    char **strings = stringcheck_block(sizeof *strings * count);
    for (int i = 0; i < count; i++) strings[i] = stringcheck_next_string(0);
    return strings;
}

/* For a --call: how many strings a list has, and a string as an array of wider symbols. */
#define stringcheck_count(strings) stringcheck_count_##strings
#define stringcheck_codes(type, string)                                                  \
    ({                                                                                   \
        const unsigned char *stringcheck_from = (const void *)(string);                  \
        stringcheck_size stringcheck_n = __builtin_strlen((const void *)stringcheck_from); \
        type *stringcheck_to = stringcheck_block(sizeof(type) * stringcheck_n);          \
        while (stringcheck_n--) stringcheck_to[stringcheck_n] = stringcheck_from[stringcheck_n]; \
        stringcheck_to;                                                                  \
    })

#define STRINGCHECK_INTEGERS(X)                                                          \
    X(short, short) X(ushort, unsigned short) X(int, int) X(uint, unsigned) X(long, long) \
    X(ulong, unsigned long) X(llong, long long) X(ullong, unsigned long long)            \
    X(schar, signed char)
#define STRINGCHECK_NUMBERS(X) X(float, float) X(double, double) X(ldouble, long double)
#define STRINGCHECK_STRING_TYPES(X) X(string, char *) X(constant, const char *)
#define STRINGCHECK_TYPES(X)                                                             \
    STRINGCHECK_INTEGERS(X) STRINGCHECK_NUMBERS(X) STRINGCHECK_STRING_TYPES(X)           \
    X(truth, _Bool) X(char, char) X(uchar, unsigned char) STRINGCHECK_RECORDS(X)

#define STRINGCHECK_WRITER(tag, type, sort)                                              \
    static void stringcheck_write_##tag(const void *);                                   \
    static const struct stringcheck_type stringcheck_type_##tag = {                      \
        sort, sizeof(type), stringcheck_write_##tag};
#define STRINGCHECK_SIMPLE(tag, type, sort, statement)                                   \
    STRINGCHECK_WRITER(tag, type, sort)                                                  \
    static void stringcheck_write_##tag(const void *address) {                           \
        type const *value = address;                                                     \
        statement;                                                                       \
    }
#define STRINGCHECK_AS_INTEGER(tag, type) \
    STRINGCHECK_SIMPLE(tag, type, STRINGCHECK_SCALAR, stringcheck_put_integer(*value))
#define STRINGCHECK_AS_NUMBER(tag, type) \
    STRINGCHECK_SIMPLE(tag, type, STRINGCHECK_SCALAR, stringcheck_put_number(*value))
#define STRINGCHECK_AS_STRING(tag, type)              \
    STRINGCHECK_SIMPLE(tag, type, STRINGCHECK_SCALAR, \
                       stringcheck_put_field(&stringcheck_type_char, *value, STRINGCHECK_UNKNOWN))
#define STRINGCHECK_AS_RECORD(tag, type) STRINGCHECK_WRITER(tag, type, STRINGCHECK_RECORD)

STRINGCHECK_SIMPLE(truth, _Bool, STRINGCHECK_SCALAR, stringcheck_put_truth(*value))
STRINGCHECK_SIMPLE(char, char, STRINGCHECK_SYMBOL, stringcheck_put_string(value, 1))
STRINGCHECK_SIMPLE(uchar, unsigned char, STRINGCHECK_SYMBOL, stringcheck_put_integer(*value))
STRINGCHECK_INTEGERS(STRINGCHECK_AS_INTEGER)
STRINGCHECK_NUMBERS(STRINGCHECK_AS_NUMBER)
STRINGCHECK_STRING_TYPES(STRINGCHECK_AS_STRING)
STRINGCHECK_RECORDS(STRINGCHECK_AS_RECORD)

#define STRINGCHECK_IF_VALUE(tag, type) type: &stringcheck_type_##tag,
#define STRINGCHECK_IF_POINTER(tag, type) \
    type *: &stringcheck_type_##tag, type const *: &stringcheck_type_##tag,
#define STRINGCHECK_IF_INTEGER(tag, type) type: 1,
#define STRINGCHECK_TYPE(x, X) _Generic((x), STRINGCHECK_TYPES(X) default: (void *)0)
#define STRINGCHECK_POINTEE(x) STRINGCHECK_TYPE(x, STRINGCHECK_IF_POINTER)
#define STRINGCHECK_ADDRESS(x) \
    (const void *)__builtin_choose_expr(__builtin_classify_type(x) == 5, (x), (void *)0)

static void stringcheck_put_value(const struct stringcheck_type *type, const void *address) {
    type ? type->stringcheck_put(address) : stringcheck_put_null();
}

#define STRINGCHECK_RETURN(...)                                                          \
    __auto_type stringcheck_value = __builtin_choose_expr(                               \
        __builtin_types_compatible_p(__typeof__(__VA_ARGS__), void),                     \
        ((__VA_ARGS__), (void *)0), (__VA_ARGS__));                                      \
    stringcheck_stop();                                                                  \
    if (STRINGCHECK_POINTEE(stringcheck_value))                                          \
        stringcheck_put_returned(STRINGCHECK_POINTEE(stringcheck_value),                 \
                                 STRINGCHECK_ADDRESS(stringcheck_value));                \
    else                                                                                 \
        stringcheck_put_value(STRINGCHECK_TYPE(stringcheck_value, STRINGCHECK_IF_VALUE), \
                              &stringcheck_value);

#define STRINGCHECK_RECORD(tag, type, ...)                                               \
    static void stringcheck_write_##tag(const void *stringcheck_address) {               \
        const type *stringcheck_record = stringcheck_address;                            \
        long long stringcheck_length = STRINGCHECK_UNKNOWN;                              \
        stringcheck_open('{');                                                           \
        __VA_ARGS__                                                                      \
        stringcheck_close('}');                                                          \
    }
#define STRINGCHECK_LENGTH(name)                                                         \
    stringcheck_length = __builtin_choose_expr(                                          \
        _Generic(stringcheck_record->name, STRINGCHECK_INTEGERS(STRINGCHECK_IF_INTEGER)  \
                 default: 0),                                                            \
        stringcheck_record->name, stringcheck_length);
#define STRINGCHECK_FIELD(name)                                                          \
    stringcheck_key(#name, sizeof #name - 1);                                            \
    if (STRINGCHECK_POINTEE(stringcheck_record->name))                                   \
        stringcheck_put_field(STRINGCHECK_POINTEE(stringcheck_record->name),             \
                              STRINGCHECK_ADDRESS(stringcheck_record->name),             \
                              stringcheck_length);                                       \
    else                                                                                 \
        stringcheck_put_value(STRINGCHECK_TYPE(stringcheck_record->name, STRINGCHECK_IF_VALUE), \
                              &stringcheck_record->name);
