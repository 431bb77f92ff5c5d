#include "fit/ignored.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

void dpp_warn_of_ignored_options(const cdpp_options *options, cdpp_model fitted,
                                 struct report *report)
{
    const cdpp_options *usual = dpp_options_or_defaults(NULL);
    const struct node_choice *nodes = &options->quadrature;
    const struct {
        const char *name;
        cdpp_model owner;
        bool is_set;
    } settings[] = {
        {"kernel", CDPP_MODEL_RKHS, options->kernel.type != usual->kernel.type},
        {"sigma", CDPP_MODEL_RKHS, options->kernel.bandwidth_count > 0},
        {"lambda", CDPP_MODEL_RKHS, options->lambda > 0},
        {"calibrate", CDPP_MODEL_RKHS, options->calibrate},
        {"solver", CDPP_MODEL_RKHS, options->solver != usual->solver},
        {"rank tolerance", CDPP_MODEL_RKHS, options->rank_tolerance >= 0},
        {"max rank", CDPP_MODEL_RKHS, options->max_rank > 0},
        {"quadrature", CDPP_MODEL_RKHS, nodes->rule != usual->quadrature.rule},
        {"nodes", CDPP_MODEL_RKHS, nodes->count > 0},
        {"alpha", CDPP_MODEL_FAMILY, !isnan(options->family.alpha)},
        {"shape", CDPP_MODEL_FAMILY, !isnan(options->family.shape)},
        {"intensity", CDPP_MODEL_FAMILY, !isnan(options->family.intensity)},
    };
    char names[DPP_MESSAGE_SIZE] = "";
    size_t count = 0;
    cdpp_model owner = CDPP_MODEL_AUTO;
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        if (!settings[i].is_set || settings[i].owner == fitted)
            continue;
        size_t used = strlen(names);
        snprintf(names + used, sizeof names - used, "%s%s", count++ ? ", " : "", settings[i].name);
        owner = settings[i].owner;
    }
    if (count > 0)
        dpp_report_warn(report, CDPP_WARNING_IGNORED_OPTIONS,
                        "%s %s no effect on a %s model: set model to %s, or leave %s out", names,
                        count == 1 ? "has" : "have", cdpp_model_name(fitted),
                        owner == CDPP_MODEL_RKHS ? "\"rkhs\"" : "a family",
                        count == 1 ? "it" : "them");
}
