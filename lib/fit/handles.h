/* What the two fit handles hold. */
#ifndef DPP_FIT_HANDLES_H
#define DPP_FIT_HANDLES_H

#include "fit/fingerprint.h"
#include "model/model.h"
#include "words/conclusions.h"

#include <cdpp/correlation_fit.h>

struct cdpp_likelihood_fit {
    struct arena arena;
    struct model *model;
    struct report report;
    struct fingerprint fingerprint; /* of the data that were fitted */
    cdpp_conclusions conclusions;
    char finding[DPP_CONCLUSION_SIZE]; /* the report's, with any doubt of it */
    uint64_t loaded_version; /* a fit is saved in the format that it came from; 0 if it is new */
};

struct cdpp_correlation_fit {
    struct arena arena;
    struct model *model;
    uint64_t memory_limit; /* of the options that it was created with */
};

/* Hands `made` to the caller if `status` is CDPP_OK, and otherwise frees it. Returns `status`. */
cdpp_status dpp_fit_deliver(cdpp_status status, cdpp_likelihood_fit *made,
                            cdpp_likelihood_fit **fit);

/* Checks the pairs, evaluates one of the model's operations at them, and checks the values. */
cdpp_status dpp_evaluate_pairs(const struct model *model,
                               cdpp_status (*operation)(const struct model *, struct pairs,
                                                        struct arena *, double *),
                               struct pairs pairs, double *values);

/* The dataset's patterns, if they have the model's dimension. */
cdpp_status dpp_check_patterns(const struct model *model, const cdpp_dataset *dataset,
                               struct patterns *patterns);

/* Pattern `index` of the dataset, if the model can be conditioned on it. */
cdpp_status dpp_check_seen(const struct model *model, const cdpp_dataset *dataset, size_t index,
                           struct pattern *seen);

#endif
