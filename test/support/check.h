/* Checks for the C test programs. The first that fails ends the program. */
#ifndef TEST_SUPPORT_CHECK_H
#define TEST_SUPPORT_CHECK_H

#include "core/error.h"

_Noreturn void check_failed(const char *file, int line, const char *format, ...) SIM_PRINTF(3, 4);

/* CHECK(condition, format, ...) */
#define CHECK(condition, ...) \
    ((condition) ? (void)0 : check_failed(__FILE__, __LINE__, __VA_ARGS__))

/* For a call that reports failure in `check_error`. */
extern sim_error check_error;
#define MUST(call) CHECK(call, "%s", check_error.message)

#endif
