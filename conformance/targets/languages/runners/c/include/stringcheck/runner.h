/* What the runner offers to the glue. It follows the user's code, so every name has a prefix. */
#pragma once
#pragma GCC visibility push(default)
#ifdef __cplusplus
extern "C" {
#endif

typedef __SIZE_TYPE__ stringcheck_size;
typedef void stringcheck_routine(void);

/* The order's next value. Blocks are never freed, since the user's code may have done that. */
long long stringcheck_next_integer(void);
double stringcheck_next_number(void);
char *stringcheck_next_string(stringcheck_size *);
long long stringcheck_room(void);
void *stringcheck_block(stringcheck_size);

void stringcheck_note_input(const char *, stringcheck_size);
void stringcheck_note_count(const void *, stringcheck_size);
void stringcheck_fence(const char *, const char *);

void stringcheck_start(void);
void stringcheck_stop(void);
void stringcheck_throw(const char *, const char *, int);

/* JSON, whose commas come by themselves. */
void stringcheck_open(char);
void stringcheck_close(char);
void stringcheck_key(const char *, stringcheck_size);
void stringcheck_put_null(void);
void stringcheck_put_truth(int);
void stringcheck_put_integer(long long);
void stringcheck_put_number(double);
void stringcheck_put_string(const char *, stringcheck_size);
int stringcheck_depth(void);

enum stringcheck_sort { STRINGCHECK_SCALAR, STRINGCHECK_SYMBOL, STRINGCHECK_RECORD };

struct stringcheck_type {
    enum stringcheck_sort stringcheck_sort;
    stringcheck_size stringcheck_width;
    void (*stringcheck_put)(const void *);
};

#define STRINGCHECK_UNKNOWN (-__LONG_LONG_MAX__ - 1)

/* What a pointer leads to: in a field of so many items, as the call's value, and as its `out`. */
void stringcheck_put_field(const struct stringcheck_type *, const void *, long long);
void stringcheck_put_returned(const struct stringcheck_type *, const void *);
void stringcheck_put_table(const struct stringcheck_type *, const void *);
void stringcheck_put_out(const struct stringcheck_type *, const void *);
/* Ends the call's value, which is null if none was written. */
void stringcheck_begin_out(void);

#ifdef __cplusplus
}
#endif
#pragma GCC visibility pop

/* Up to 150 of these are compiled, and they do next to nothing themselves. */
#ifdef __clang__
#define STRINGCHECK_PLAIN __attribute__((__optnone__))
#else
#define STRINGCHECK_PLAIN __attribute__((__optimize__("O0")))
#endif

#define STRINGCHECK_INTEGER(name) int name = (int)stringcheck_next_integer();
#define STRINGCHECK_NUMBER(name) double name = stringcheck_next_number();
#define STRINGCHECK_COUNT(name, ...) \
    __VA_ARGS__ name = 0;            \
    stringcheck_note_count(&name, sizeof name);
#define STRINGCHECK_ARRAY(name, spare, ...) \
    __VA_ARGS__ *name =                     \
        (__VA_ARGS__ *)stringcheck_block(sizeof *name * (stringcheck_room() + spare));

#define STRINGCHECK_SNIPPETS(...)                            \
    extern stringcheck_routine *const stringcheck_snippets[]; \
    stringcheck_routine *const stringcheck_snippets[] = {__VA_ARGS__};

/* For a `void main`, which has been renamed. */
#define STRINGCHECK_CALL_MAIN(renamed)                                      \
    int main(int argc, char **argv) {                                       \
        void (*volatile theirs)(int, char **) = (void (*)(int, char **))renamed; \
        theirs(argc, argv);                                                 \
        return 0;                                                           \
    }
