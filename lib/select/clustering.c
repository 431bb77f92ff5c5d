#include "select/clustering.h"

#include "pattern/close_pairs.h"
#include "select/constants.h"

static cdpp_status intensity_of_model(const void *owner, struct matrix points,
                                      struct arena *scratch, double *values)
{
    const struct model *model = owner;
    return model->operations->intensity(model, points.data, points.rows, scratch, values);
}

static cdpp_status count_under(struct patterns patterns, const struct model *model,
                               struct pair_count *counts)
{
    bool flat = model->homogeneous || patterns.count < model->least_replicates;
    struct pair_intensity intensity = {{flat ? NULL : intensity_of_model, model},
                                       model->trend == CDPP_TREND_COVARIATES};
    return dpp_count_close_pairs(patterns, NULL, intensity, counts);
}

static bool is_excessive(const struct pair_count *count)
{
    double excess = count->seen - count->expected - 1; /* the one is for small counts' skew */
    return excess > cluster_deviations * sqrt(count->variance) &&
           excess > cluster_excess * count->expected;
}

cdpp_status dpp_warn_of_clustering(struct patterns patterns, const struct model *model,
                                   struct report *report)
{
    struct pair_count counts[DPP_SCALES];
    TRY(count_under(patterns, model, counts));
    for (const struct pair_count *count = counts + DPP_NEAR; count < counts + DPP_SCALES; count++)
        if (is_excessive(count))
            dpp_report_warn(report, CDPP_WARNING_NO_REPULSION,
                            "no repulsion found: the points cluster, with at least %.0f pairs "
                            "within %.3g where independent points would have about %.0f; "
                            "no DPP describes that, so try a cluster or Cox process",
                            count->seen, count->radius, count->expected);
    return CDPP_OK;
}

static cdpp_status intensity_of_process(const void *process, struct matrix points,
                                        struct arena *scratch, double *values)
{
    (void)scratch;
    return dpp_process_place(process, points.data, points.rows, NULL, values);
}

cdpp_status dpp_screen_pairs(struct patterns patterns, const struct estimate *poisson,
                             struct pair_screen *screen)
{
    struct pair_count counts[DPP_SCALES];
    cdpp_trend trend = poisson->process.trend.kind;
    struct pair_intensity intensity = {
        {trend == CDPP_TREND_NONE ? NULL : intensity_of_process, &poisson->process},
        trend == CDPP_TREND_COVARIATES};
    TRY(dpp_count_close_pairs(patterns, poisson->relative, intensity, counts));
    *screen = (struct pair_screen){.clustered = is_excessive(&counts[DPP_NEAR]) ||
                                                is_excessive(&counts[DPP_FAR])};
    for (size_t s = 0; s < DPP_SCALES; s++)
        screen->gain = fmax(screen->gain, dpp_gain_from_lack(&counts[s]));
    return CDPP_OK;
}
