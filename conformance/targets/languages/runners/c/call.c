/* A child's side of an order: its values, its clock, and the call or the run of `main`. */
#include "internal.h"

#include <dlfcn.h>
#include <errno.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

/* For what surrounds a call and is not timed: constructors, and reading and writing values. */
static const long long UNTIMED_MICROSECONDS = 2000000;
/* A resident that has grown by so much is replaced, so that leaks never add up to a failure. */
static const long MOST_LEAKED_KB = 256 << 10;

extern char **environ;
static struct reader orders;
static struct order order;
static stringcheck_routine *flush_streams;
static struct clocks {
    double wall, process, thread;
} started;

static long long next_integer(char **rest) { return strtoll(*rest, rest, 10); }

struct order parse_order(char *line) {
    struct order parsed = {.rest = line};
    long long *words[] = {
        &parsed.id, &parsed.microseconds, &parsed.isolated, &parsed.room, &parsed.snippet};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) *words[i] = next_integer(&parsed.rest);
    return parsed;
}

long long stringcheck_next_integer(void) { return next_integer(&order.rest); }
long long stringcheck_room(void) { return order.room; }

double stringcheck_next_number(void) {
    static locale_t plain; /* the user's code may have set one with a decimal comma */
    if (!plain) plain = newlocale(LC_ALL_MASK, "C", NULL);
    locale_t theirs = uselocale(plain);
    double number = strtod(order.rest, &order.rest);
    uselocale(theirs);
    return number;
}

void *stringcheck_block(size_t size) {
    void *block = calloc(size, 1);
    if (!block) fail("memory", "out-of-memory", "");
    return block;
}

static int digit(char symbol) { return symbol <= '9' ? symbol - '0' : symbol - 'a' + 10; }

/* The next string, decoded where it lies. */
static char *next_bytes(size_t *size) {
    char *first = order.rest += strlen(" x"), *end = first;
    for (; *order.rest > ' '; order.rest += 2)
        *end++ = digit(order.rest[0]) << 4 | digit(order.rest[1]);
    *size = end - first;
    return first;
}

char *stringcheck_next_string(size_t *length) {
    size_t size;
    const char *bytes = next_bytes(&size);
    char *string = memcpy(stringcheck_block(size + 1), bytes, size);
    stringcheck_note_input(string, size);
    if (length) *length = size;
    return string;
}

static double seconds(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return now.tv_sec + now.tv_nsec / 1e9;
}

static void allow(long long microseconds) {
    struct itimerval timer = {.it_value = {microseconds / 1000000, microseconds % 1000000}};
    setitimer(ITIMER_PROF, &timer, NULL);
}

/* Callgrind writes down its count here. See `MARK` in callgrind.py. */
static void mark(void) {
    char name[L_ctermid];
    ctermid(name);
}

void stringcheck_start(void) {
    allow(order.microseconds);
    started.process = seconds(CLOCK_PROCESS_CPUTIME_ID);
    started.thread = seconds(CLOCK_THREAD_CPUTIME_ID);
    started.wall = seconds(CLOCK_MONOTONIC);
    mark();
}

/* The process's clock covers all threads, but moves only in ticks while a timer is set. */
void stop_clock(void) {
    if (!started.wall) return;
    mark();
    double wall = seconds(CLOCK_MONOTONIC) - started.wall;
    double thread = seconds(CLOCK_THREAD_CPUTIME_ID) - started.thread;
    double process = seconds(CLOCK_PROCESS_CPUTIME_ID) - started.process;
    double worked = thread > process ? thread : process;
    ending->seconds = worked < wall ? worked : wall;
    started.wall = 0;
}

void stringcheck_stop(void) {
    stop_clock();
    allow(order.microseconds + UNTIMED_MICROSECONDS);
}

static void flush_output(void) {
    flush_streams();
    fflush(NULL);
}

/* The supervisor need not wait while the memory is given back. */
void leave(void) {
    close(orders.from);
    _exit(0);
}

static void exited(int code, void *unused) {
    flush_output();
    stop_clock();
    ending->exited = true;
    ending->code = code & 0xFF;
    leave();
}

static void next_order(void) {
    char *line = read_line(&orders);
    if (!line) _exit(0);
    order = parse_order(line);
    size_t size = 0;
    const char *input = order.snippet < 0 ? next_bytes(&size) : "";
    if (order.snippet < 0 || lseek(0, 0, SEEK_END) > 0) {
        if (ftruncate(0, 0) || pwrite(0, input, size, 0) < 0) perror("cannot write the input");
        lseek(0, 0, SEEK_SET);
    }
    allow(order.microseconds + UNTIMED_MICROSECONDS);
}

void await_order(int channel, stringcheck_routine *flush) {
    send_to(orders.from = channel);
    flush_streams = flush;
    watch_for_faults();
#ifdef __GLIBC__
    on_exit(exited, NULL);
#endif
    next_order();
    if (order.snippet < 0) stringcheck_start();
}

static void run_program(main_function *program) {
    int count = 1 + stringcheck_next_integer();
    char **arguments = stringcheck_block((count + 1) * sizeof *arguments);
    arguments[0] = strdup("program");
    for (int i = 1; i < count; i++) arguments[i] = stringcheck_next_string(NULL);
    errno = 0;
    exit(program(count, arguments, environ));
}

static bool has_leaked_much(void) {
    static long first;
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    if (!first) first = usage.ru_maxrss < 2 * MOST_LEAKED_KB ? usage.ru_maxrss : 2 * MOST_LEAKED_KB;
    return usage.ru_maxrss > first + MOST_LEAKED_KB;
}

void stringcheck_obey(main_function *program, stringcheck_routine *const *snippets) {
    if (order.snippet < 0) run_program(program);
    flush_output();
    if (ftruncate(1, 0)) perror("cannot drop what the constructors printed");
    for (;; next_order()) {
        forget_notes();
        put_key("returned");
        snippets[order.snippet]();
        if (awaits_value()) stringcheck_put_null();
        flush_output();
        allow(0);
        ending->retiring = has_leaked_much();
        end_line();
    }
}

/* Commands for the console of Windows would cost a shell for each run, and do nothing. */
int system(const char *command) {
    const char *idle[] = {"pause", "cls", "clear", "color ", "chcp "};
    for (size_t i = 0; command && i < sizeof idle / sizeof *idle; i++)
        if (!strncasecmp(command, idle[i], strlen(idle[i]))) return 0;
    return ((int (*)(const char *))dlsym(RTLD_NEXT, "system"))(command);
}
