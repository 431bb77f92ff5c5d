/* Options that were set for a model other than the one that was fitted. */
#ifndef DPP_FIT_IGNORED_H
#define DPP_FIT_IGNORED_H

#include "model/report.h"
#include "support/options.h"

void dpp_warn_of_ignored_options(const cdpp_options *options, cdpp_model fitted,
                                 struct report *report);

#endif
