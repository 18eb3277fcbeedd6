/* The part of the runner that is linked into the program, after the user's objects.

   The rest is a shared library, so that a user's own `read` or `time` does not replace the one that
   it calls. The user's `main` keeps its name, and with it the right to end without a `return`. */
#include "internal.h"

#define EXPORTED __attribute__((visibility("default")))

extern stringcheck_routine *const stringcheck_snippets[];
stringcheck_routine stringcheck_prepare, stringcheck_flush;

__attribute__((weak)) int main(int argc, char **argv, char **environment) { return 127; }

/* It returns only in a child that has an order, so each child runs the user's constructors. */
__attribute__((constructor(101))) static void before_constructors(int argc, char **argv) {
    stringcheck_prepare();
    stringcheck_supervise(argv, stringcheck_flush);
}

__attribute__((constructor)) static void after_constructors(void) {
    stringcheck_obey(main, stringcheck_snippets);
}

/* The sanitizers call these before they print, and look for them only in the program. */
EXPORTED void __asan_on_error(void) { stringcheck_address_error(); }
EXPORTED void __ubsan_on_report(void) { stringcheck_undefined_behaviour(); }
