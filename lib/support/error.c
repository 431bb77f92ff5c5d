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
