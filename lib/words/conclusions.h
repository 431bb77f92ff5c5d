/* A list of conclusions, as cdpp/conclusions.h lends it out. */
#ifndef DPP_WORDS_CONCLUSIONS_H
#define DPP_WORDS_CONCLUSIONS_H

#include "support/error.h"

#include <cdpp/conclusions.h>

enum {
    DPP_MAX_CONCLUSIONS = 6,
    DPP_CONCLUSION_SIZE = 2 * DPP_MESSAGE_SIZE /* holds the findings of all the parts of a test */
};

/* A zeroed list is empty. */
struct cdpp_conclusions {
    size_t count;
    cdpp_verdict verdicts[DPP_MAX_CONCLUSIONS];
    char texts[DPP_MAX_CONCLUSIONS][DPP_CONCLUSION_SIZE], paragraph[2 * DPP_CONCLUSION_SIZE];
};

void dpp_conclude(cdpp_conclusions *list, cdpp_verdict verdict, const char *format, ...)
    DPP_PRINTF(3, 4);

#endif
