#include "select/markers.h"

#include "pattern/groups.h"

#include <float.h>
#include <stdio.h>

enum {
    KEPT = 8,                /* a raster with fewer values may hold classes, in any numbering */
    ENOUGH_CELLS = 100000000 /* looked at, after which further windows are not */
};

/* How far beyond the other values a value must lie to be taken for a marker, in their ranges. No
 * measurement ends at just -9999 by chance, so any clear gap will do. One may end at 0 or 255. */
static const double plain_gap = 0.1, possible_gap = 1, unknown_gap = 100;

/* NetCDF's and CMIP's fill values and the ends of the floats are beyond this, and no measurement
 * in ordinary units is. */
static const double vast = 1e19;

/* e^15 is 3 million, about the ratio of the densest city's people to a desert's. A logarithm that
 * spans more has negative values. And e^25 is more than any count, so that no logarithm is above 25
 * and varies by a factor of 20. */
static const double widest_span = 15, largest_logarithm = 25, telling_span = 3;

/* The least distinct values, rising. */
struct extremes {
    double values[KEPT];
    size_t count;
};

/* `ends[1]` holds the greatest, negated. */
struct survey {
    const cdpp_raster *raster;
    struct extremes ends[2];
    size_t cells;
};

static bool is_new(const struct extremes *end, double value)
{
    if (end->count == KEPT && value >= end->values[KEPT - 1])
        return false;
    size_t place = count_below(end->values, end->count, value);
    return place == end->count || end->values[place] != value;
}

static void keep(struct extremes *end, double value)
{
    if (!is_new(end, value))
        return;
    end->count += end->count < KEPT;
    size_t place = end->count - 1;
    for (; place > 0 && end->values[place - 1] > value; place--)
        end->values[place] = end->values[place - 1];
    end->values[place] = value;
}

/* By its centre and its corners, which are drawn in so that a cell that only touches is out. */
static bool reaches_into(const cdpp_raster *raster, const size_t index[3],
                         const cdpp_window *window)
{
    const double reach = 0.49;
    size_t corners = (size_t)1 << raster->dimension;
    for (size_t corner = 0; corner <= corners; corner++) {
        double point[3];
        for (size_t k = 0; k < 3; k++) {
            double shift = corner == 0 ? 0 : (corner >> k) % 2 ? reach : -reach;
            point[k] = raster->lower[k] + ((double)index[k] + 0.5 + shift) * raster_step(raster, k);
        }
        if (dpp_window_holds(window, point))
            return true;
    }
    return false;
}

static void survey_window(struct survey *survey, const cdpp_window *window)
{
    const cdpp_raster *raster = survey->raster;
    size_t first[3], last[3], index[3];
    dpp_raster_locate(raster, window->lower, first);
    dpp_raster_locate(raster, window->upper, last);
    for (index[2] = first[2]; index[2] <= last[2]; index[2]++)
        for (index[1] = first[1]; index[1] <= last[1]; index[1]++)
            for (index[0] = first[0]; index[0] <= last[0]; index[0]++, survey->cells++) {
                double value = raster_cell(raster, index);
                if (isnan(value) ||
                    !(is_new(&survey->ends[0], value) || is_new(&survey->ends[1], -value)) ||
                    !reaches_into(raster, index, window))
                    continue;
                keep(&survey->ends[0], value);
                keep(&survey->ends[1], -value);
            }
}

/* To single precision, in which 2^31 - 1 is 2^31. */
static bool is_among(const double *markers, size_t count, double value)
{
    for (size_t i = 0; i < count; i++)
        if (fabs(value - markers[i]) <= FLT_EPSILON * fabs(markers[i]))
            return true;
    return false;
}

/* Rows of nines or eights, and the ends of the integers of 16 bits and more; of either sign. */
static bool is_plain_marker(double value)
{
    static const double markers[] = {999.9, 999.25, 999.99, 9999.9, 9999.99, 8888,
                                     9998,  9999,   99999,  999999, 9999999, 32767,
                                     32768, 65535,  0x1p31, 0x1p32, 0x1p63};
    return fabs(value) >= vast || value == -999 ||
           is_among(markers, COUNT_OF(markers), fabs(value));
}

static bool is_possible_marker(double value)
{
    static const double markers[] = {0, 99, 99.9, 99.99, 127, 128, 255, 999};
    return is_among(markers, COUNT_OF(markers), fabs(value));
}

/* Whether the outermost value at one end stands off like a marker. There may be one at each. */
static bool ends_in_marker(const struct extremes *end, const struct extremes *other, double value)
{
    if (end->count < 2)
        return false;
    double far = -other->values[end->count > 2 && is_plain_marker(-other->values[0])];
    double gap = end->values[1] - end->values[0], range = far - end->values[1];
    if (is_plain_marker(value))
        return gap > plain_gap * range;
    return end->count == KEPT &&
           gap > (is_possible_marker(value) ? possible_gap : unknown_gap) * range;
}

/* A report's texts are ASCII, so any other name gives way to the layer's number. */
static const char *name_of(const struct layer *layer, size_t index, char text[DPP_NAME_SIZE])
{
    snprintf(text, DPP_NAME_SIZE, "\"%.60s\"", layer->name);
    for (const char *at = layer->name; *at; at++)
        if ((unsigned char)*at > '~')
            snprintf(text, DPP_NAME_SIZE, "number %zu", index + 1);
    return text;
}

static void judge(const struct layer *layer, size_t index, const struct extremes ends[2],
                  struct report *report)
{
    char name[DPP_NAME_SIZE];
    double least = ends[0].values[0], most = -ends[1].values[0], span = most - least;
    bool low = ends_in_marker(&ends[0], &ends[1], least);
    if (low || ends_in_marker(&ends[1], &ends[0], most))
        dpp_report_warn(report, CDPP_WARNING_NO_DATA,
                        "the %s %s has the value %.10g in the window, far from its others (%.4g to "
                        "%.4g): if that marks cells with no data, the fit is wrong. Declare it as "
                        "no-data, and fill in those cells or leave them out of the window",
                        layer->is_offset ? "offset" : "covariate", name_of(layer, index, name),
                        low ? least : most, ends[0].values[low], -ends[1].values[!low]);
    else if (layer->is_offset && ((least >= 0 && span > widest_span) ||
                                  (most > largest_logarithm && span > telling_span)))
        dpp_report_warn(report, CDPP_WARNING_OFFSET,
                        "the offset %s runs from %.4g to %.4g, which makes the intensity vary by a "
                        "factor of exp(%.4g), so it is probably not a logarithm: if the intensity "
                        "is in proportion to it, give its logarithm",
                        name_of(layer, index, name), least, most, span);
}

cdpp_status dpp_warn_of_rasters(const struct covariates *covariates, struct patterns patterns,
                                struct report *report)
{
    if (layer_count(covariates) == 0)
        return CDPP_OK;
    struct arena scratch = {0};
    struct groups windows;
    cdpp_status status = dpp_group_by_window(patterns, &scratch, &windows);
    for (size_t j = 0; status == CDPP_OK && j < layer_count(covariates); j++) {
        struct survey survey = {.raster = covariates->layers[j]->raster};
        for (size_t w = 0; w < windows.count && survey.cells < ENOUGH_CELLS; w++)
            if (windows.items[w].window->dimension == survey.raster->dimension)
                survey_window(&survey, windows.items[w].window);
        judge(covariates->layers[j], j, survey.ends, report);
    }
    return dpp_arena_finish(&scratch, status);
}

cdpp_status dpp_blame_rasters(cdpp_status status, const struct report *report)
{
    if (status != CDPP_ERROR_NUMERIC && status != CDPP_ERROR_DATA)
        return status;
    for (const struct warning *at = report->warnings; at < report->warnings + report->warning_count;
         at++)
        if (at->code == CDPP_WARNING_NO_DATA || at->code == CDPP_WARNING_OFFSET)
            return FAIL(status, "%s; and %s", cdpp_last_error(), at->message);
    return status;
}
