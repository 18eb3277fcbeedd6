// libstdc++'s own assertions abort. These return if the runner is lenient.
#pragma once
#include_next <bits/c++config.h>

#ifdef _GLIBCXX_ASSERTIONS
extern "C" __attribute__((__visibility__("default"), __cold__, __nothrow__))
void stringcheck_assertion(const char *);

#undef __glibcxx_assert
#define __glibcxx_assert(condition)                                                     \
    do {                                                                                \
        if (__builtin_expect(!bool(condition), false)) stringcheck_assertion(#condition); \
    } while (false)
#endif
