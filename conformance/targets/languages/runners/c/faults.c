/* Ending a child at its first fault, before a sanitizer spends time on a report. */
#include "internal.h"

#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <unwind.h>

#define OPTIONAL __attribute__((weak))
OPTIONAL const char *__asan_get_report_description(void);
OPTIONAL int __asan_get_report_access_type(void);
OPTIONAL size_t __asan_get_report_access_size(void);
OPTIONAL void __ubsan_get_current_report_data(
    const char **kind, const char **message, const char **file, unsigned *line, unsigned *column,
    char **address);

static uintptr_t stack_top, stack_size;

static _Unwind_Reason_Code keep_frame(struct _Unwind_Context *frame, void *unused) {
    int is_interrupted; /* any other frame has the address after its call */
    uintptr_t address = _Unwind_GetIPInfo(frame, &is_interrupted);
    ending->frames[ending->depth++] = (char *)address - !is_interrupted;
    return ending->depth < MOST_FRAMES ? _URC_NO_REASON : _URC_END_OF_STACK;
}

void fail(const char *status, const char *kind, const char *detail) {
    stop_clock();
    snprintf(ending->kind, sizeof ending->kind, "%s", kind);
    snprintf(ending->detail, sizeof ending->detail, "%s", detail);
    ending->status = status;
    if (!lenient) _Unwind_Backtrace(keep_frame, NULL);
    leave();
}

static void on_signal(int number, siginfo_t *about, void *context) {
    bool is_on_stack = stack_top - (uintptr_t)about->si_addr < stack_size + (stack_size >> 2);
    switch (number) {
    case SIGPROF: fail("timeout", "timeout", "it ran out of time");
    case SIGXFSZ: fail("error", "output", "it prints without end");
    case SIGABRT: fail("crash", "abort", "an assertion failed, or it called abort");
    case SIGFPE: fail("crash", "arithmetic-fault", "");
    case SIGSEGV:
    case SIGBUS: fail("crash", is_on_stack ? "stack-overflow" : "segmentation-fault", "");
    default: fail("crash", "illegal-instruction", "");
    }
}

void watch_for_faults(void) {
    static char stack[1 << 17];
    sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL);
    struct sigaction action = {.sa_sigaction = on_signal, .sa_flags = SA_SIGINFO | SA_ONSTACK};
    sigfillset(&action.sa_mask);
    int signals[] = {SIGPROF, SIGXFSZ, SIGABRT, SIGFPE, SIGSEGV, SIGBUS, SIGILL, SIGTRAP};
    for (size_t i = 0; i < sizeof signals / sizeof *signals; i++) sigaction(signals[i], &action, NULL);

    struct rlimit limit;
    getrlimit(RLIMIT_STACK, &limit);
    stack_top = (uintptr_t)&limit;
    stack_size = limit.rlim_cur;
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){MOST_PRINTED, MOST_PRINTED});
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
}

void stringcheck_address_error(void) {
    const char *kind = __asan_get_report_description();
    size_t size = __asan_get_report_access_size();
    if (!strcmp(kind, "out-of-memory")) fail("memory", kind, "");
    if (!size) fail("crash", kind, "");
    if (lenient) return;
    char detail[64];
    snprintf(detail, sizeof detail, "a %s of %zu byte%s",
             __asan_get_report_access_type() ? "write" : "read", size, size == 1 ? "" : "s");
    /* What `stringcheck_fence` closed is a string's spare room. */
    fail("crash", strcmp(kind, "use-after-poison") ? kind : "heap-buffer-overflow", detail);
}

void stringcheck_undefined_behaviour(void) {
    const char *kind, *message, *file;
    unsigned line, column;
    char *address;
    __ubsan_get_current_report_data(&kind, &message, &file, &line, &column, &address);
    if (!lenient || !strcmp(kind, "missing-return")) fail("crash", kind, message);
}

void stringcheck_assertion(const char *condition) {
    if (lenient) return;
    char detail[256];
    snprintf(detail, sizeof detail, "the standard library requires %s", condition);
    bool is_access = strstr(condition, "size()") || strstr(condition, "empty()") ||
                     strstr(condition, "_M_len");
    fail("crash", is_access ? "out-of-bounds" : "broken-precondition", detail);
}

void stringcheck_throw(const char *type, const char *message, int is_memory) {
    fail(is_memory ? "memory" : "error", type ? type : "exception", message);
}
