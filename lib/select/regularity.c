/* Bare patches or a few stray pairs keep a fit from the limit of existence, however regular the
 * rest is. So the close pairs are set against the fewest that a DPP can have: those of the even
 * process whose spectrum is one full ball. A trend, a map or a bare patch only adds to them. */
#include "select/regularity.h"

#include "kernel/spectrum.h"
#include "pattern/close_pairs.h"
#include "select/constants.h"
#include "support/special.h"

/* As the neighbours that a point expects within them. The first suits a hard core that the mean
 * spacing overstates, and the second holds enough pairs to speak for 40 points. */
static const double scales[] = {0.5, 1};

static double most_repulsive(size_t dimension, double spacings)
{
    double phase = 2 * DPP_PI * dpp_ball_radius(dimension, 1) * spacings;
    return 1 - square(dpp_ball_wave(dimension, phase));
}

cdpp_status dpp_warn_of_regularity(struct patterns patterns, const struct model *model,
                                   struct report *report)
{
    if (!model->interacts || !dpp_model_offers(model, OFFER_STATIONARITY) ||
        !dpp_model_offers(model, OFFER_KERNELS))
        return CDPP_OK;
    for (size_t s = 0; s < COUNT_OF(scales) && !dpp_report_has(report, CDPP_WARNING_MOST_REPULSION);
         s++) {
        struct pair_count count;
        TRY(dpp_count_pairs_against(patterns, scales[s], most_repulsive, &count));
        if (2 * dpp_gain_from_lack(&count) > square(regular_deviations) &&
            count.seen < (1 - regular_lack) * count.expected)
            dpp_report_warn(
                report, CDPP_WARNING_MOST_REPULSION,
                "the points are more regular than the most repulsion that a DPP allows, "
                "with %.0f close pair%s where any DPP would have about %.0f or more; the "
                "model \"any\" also tries a Gibbs process, which can describe them",
                count.seen, count.seen == 1 ? "" : "s", count.expected);
    }
    return CDPP_OK;
}
