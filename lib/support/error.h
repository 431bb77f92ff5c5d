/* Failing with a status and a message. */
#ifndef DPP_SUPPORT_ERROR_H
#define DPP_SUPPORT_ERROR_H

#include <cdpp/status.h>

#include <stdbool.h>

enum {
    DPP_MESSAGE_SIZE = 512
};

#if defined(__GNUC__)
#define DPP_PRINTF(string, first) __attribute__((format(printf, string, first)))
#else
#define DPP_PRINTF(string, first)
#endif

/* Sets this thread's message. An argument may be cdpp_last_error() itself. */
void dpp_set_error(const char *format, ...) DPP_PRINTF(1, 2);

/* `return FAIL(CDPP_ERROR_DATA, "...", ...)`. A macro, so that analysers see the status. */
#define FAIL(status, ...) (dpp_set_error(__VA_ARGS__), (status))

/* Passes a failure up. A function that uses it holds nothing but memory from a caller's arena. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        cdpp_status tried_ = (call);                                                               \
        if (tried_ != CDPP_OK)                                                                     \
            return tried_;                                                                         \
    } while (0)

/* Refuses a NULL argument of a public function, by name. */
#define REQUIRE(pointer)                                                                           \
    do {                                                                                           \
        if (!(pointer))                                                                            \
            return FAIL(CDPP_ERROR_ARGUMENT, "%s: %s is NULL", __func__, #pointer);                \
    } while (0)

/* As REQUIRE, for a handle to be returned, which starts out NULL. */
#define REQUIRE_OUTPUT(handle)                                                                     \
    do {                                                                                           \
        REQUIRE(handle);                                                                           \
        *(handle) = NULL;                                                                          \
    } while (0)

#endif
