#include "support/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static _Thread_local char last_error[DPP_MESSAGE_SIZE];

void dpp_set_error(const char *format, ...)
{
    char message[DPP_MESSAGE_SIZE] = "";
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    memcpy(last_error, message, sizeof message);
}

const char *cdpp_last_error(void)
{
    return last_error;
}

const char *cdpp_status_name(cdpp_status status)
{
    static const char *const names[] = {
        [CDPP_OK] = "ok",
        [CDPP_ERROR_ARGUMENT] = "argument",
        [CDPP_ERROR_MEMORY] = "memory",
        [CDPP_ERROR_LIMIT] = "limit",
        [CDPP_ERROR_WINDOW] = "window",
        [CDPP_ERROR_OUTSIDE] = "outside",
        [CDPP_ERROR_DUPLICATE] = "duplicate",
        [CDPP_ERROR_DATA] = "data",
        [CDPP_ERROR_NUMERIC] = "numeric",
        [CDPP_ERROR_UNSUPPORTED] = "unsupported",
        [CDPP_ERROR_CANCELLED] = "cancelled",
        [CDPP_ERROR_CALLBACK] = "callback",
        [CDPP_ERROR_IO] = "io",
        [CDPP_ERROR_FORMAT] = "format",
    };
    return (size_t)status < sizeof names / sizeof *names ? names[status] : "unknown";
}
