#include "draw/panels.h"

#include "base/memory.h"
#include "base/message.h"

#include <math.h>
#include <string.h>

bool panel_failed(struct page *page, struct panel *panel, cdpp_status status)
{
    if (status != CDPP_OK)
        panel->excuse = page_text(page, "%s", cdpp_last_error());
    return status != CDPP_OK;
}

const char *units_in_name(const char *name)
{
    static const char *const known[] = {"nm", "µm", "μm", "um",      "mm",     "cm",     "m",
                                        "km", "ft", "px", "microns", "pixels", "metres", "meters"};
    size_t end = strlen(name);
    while (end > 0 && strchr(")]. ", name[end - 1]))
        end--;
    size_t start = end;
    while (start > 0 && !strchr("([._ ", name[start - 1]))
        start--;
    for (size_t i = 0; start > 0 && i < COUNT_OF(known); i++)
        if (strlen(known[i]) == end - start && strncmp(name + start, known[i], end - start) == 0)
            return known[i];
    return NULL;
}

const char *label_length(struct page *page, const struct subject *subject, const char *name)
{
    return subject->units ? page_text(page, "%s (%s)", name, subject->units) : name;
}

const char *label_distance(struct page *page, const struct subject *subject, double distance)
{
    return page_text(page, "%s%s%s", number_text(distance).text, subject->units ? " " : "",
                     subject->units ? subject->units : "");
}

const char *label_axis(struct page *page, const struct subject *subject, size_t axis)
{
    const char *name = subject->axis_names[axis];
    if (!name || !*name)
        name = (const char *[]){"x", "y", "z"}[axis];
    return units_in_name(name) ? name : label_length(page, subject, name);
}

struct map blank_map(struct page *page, const struct subject *subject, const struct gaps *gaps)
{
    const char *labels[2];
    for (size_t axis = 0; axis < 2; axis++)
        labels[axis] = page_text(page, "%s%s", label_axis(page, subject, axis),
                                 gaps_along(gaps, axis) ? ", gaps closed" : "");
    return (struct map){gaps->window, labels[0], .y_label = labels[1]};
}

const char *label_per_volume(struct page *page, const struct subject *subject)
{
    static const char *const measures[] = {"length", "area", "volume"};
    static const char *const powers[] = {"", "²", "³"};
    size_t dimension = subject_dimension(subject);
    if (!subject->units || dimension > 3)
        return page_text(page, "per unit %s", measures[dimension > 3 ? 2 : dimension - 1]);
    bool phrase = dimension > 1 && strchr(subject->units, ' ');
    return page_text(page, phrase ? "per (%s)%s" : "per %s%s", subject->units,
                     powers[dimension - 1]);
}

const char *label_count(struct page *page, size_t count, const char *noun)
{
    return page_text(page, "%zu %s%s", count, noun, plural(count));
}

const cdpp_window *subject_window(const struct subject *subject)
{
    if (subject->data)
        return cdpp_dataset_window(subject->data, subject->pattern);
    return subject->window ? subject->window : cdpp_likelihood_fit_window(subject->fit);
}

size_t subject_dimension(const struct subject *subject)
{
    return cdpp_window_dimension(cdpp_likelihood_fit_window(subject->fit));
}

size_t subject_point_count(const struct subject *subject)
{
    size_t count = 0;
    for (size_t i = 0; i < cdpp_dataset_pattern_count(subject->data); i++)
        count += cdpp_dataset_pattern_size(subject->data, i);
    return count;
}

static double total_volume(const cdpp_dataset *data)
{
    double volume = 0;
    for (size_t i = 0; i < cdpp_dataset_pattern_count(data); i++)
        volume += cdpp_window_volume(cdpp_dataset_window(data, i));
    return volume;
}

double subject_spacing(const struct subject *subject)
{
    double count = (double)subject_point_count(subject), volume = total_volume(subject->data);
    if (count == 0) {
        volume = cdpp_window_volume(cdpp_likelihood_fit_window(subject->fit));
        cdpp_correlation_fit_expected_count(subject->correlation, &count);
    }
    return pow(volume / fmax(count, 1), 1 / (double)subject_dimension(subject));
}

double subject_estimate(const struct subject *subject, const char *name)
{
    const cdpp_estimates *estimates = cdpp_likelihood_fit_estimates(subject->fit);
    return cdpp_estimates_value(estimates, cdpp_estimates_find(estimates, name));
}

bool subject_is_gibbs(const struct subject *subject)
{
    return cdpp_likelihood_fit_model(subject->fit) == CDPP_MODEL_GIBBS;
}

size_t curve_columns(const struct subject *subject)
{
    size_t panels = 2 + (size_t)(subject->data != NULL) + (size_t)subject_is_gibbs(subject);
    return panels == 4 ? 2 : panels;
}

bool subject_is_homogeneous(const struct subject *subject)
{
    cdpp_geometry geometry = cdpp_likelihood_fit_geometry(subject->fit);
    return cdpp_likelihood_fit_model(subject->fit) != CDPP_MODEL_RKHS &&
           (geometry == CDPP_GEOMETRY_NONE || geometry == CDPP_GEOMETRY_LINEAR) &&
           cdpp_likelihood_fit_trend(subject->fit) == CDPP_TREND_NONE;
}
