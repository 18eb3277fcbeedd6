/* What the runner's files share. MOST_PRINTED is defined on the command line. */
#pragma once
#define _GNU_SOURCE
#include <stdbool.h>
#include <stddef.h>
#include <stringcheck/runner.h>

enum { MOST_FRAMES = 48 };

/* How a call ended. The child writes it, in memory that it shares with the supervisor. */
struct ending {
    const char *status; /* NULL unless it failed */
    char kind[96], detail[400];
    void *frames[MOST_FRAMES];
    int depth;
    bool exited, retiring;
    int code;
    double seconds;
};
extern struct ending *ending;
extern bool lenient;

/* The start of an order, as `as_words` in toolchain.py writes it. */
struct order {
    long long id, microseconds, isolated, room, snippet;
    char *rest;
};
struct order parse_order(char *line);

/* lines.c */
struct reader {
    int from;
    char *data;
    size_t capacity, filled, length; /* `length` is that of the last line, with its end */
};
char *read_line(struct reader *);
void write_all(int to, const char *data, size_t size);

/* json.c */
void send_to(int descriptor);
void emit(const char *text);
void emit_escaped(const char *text, size_t size);
void put_key(const char *name);
bool awaits_value(void);
void end_line(void);
extern long long outermost_integer; /* the last one that was a whole value */

/* call.c */
void await_order(int channel, stringcheck_routine *flush);
void stop_clock(void);
void leave(void) __attribute__((noreturn));

/* pointers.c */
void forget_notes(void);

/* faults.c */
void watch_for_faults(void);
void fail(const char *status, const char *kind, const char *detail) __attribute__((noreturn));

/* trace.c */
void prepare_traces(char **argv);
void put_failure(void);

#pragma GCC visibility push(default)
typedef int main_function(int, char **, char **);
void stringcheck_supervise(char **argv, stringcheck_routine *flush);
void stringcheck_obey(main_function *, stringcheck_routine *const *snippets);
void stringcheck_address_error(void);
void stringcheck_undefined_behaviour(void);
void stringcheck_assertion(const char *condition);
int system(const char *command);
#pragma GCC visibility pop
