/* The page that shows a model beside its data. */
#ifndef CLI_DRAW_PORTRAIT_H
#define CLI_DRAW_PORTRAIT_H

#include "draw/page.h"

struct subject {
    const cdpp_likelihood_fit *fit;
    const cdpp_correlation_fit *correlation;
    const cdpp_dataset *data;        /* or NULL */
    size_t pattern;                  /* the one of the data to map, from 0 */
    const cdpp_window *window;       /* the one to map without data; NULL for the fit's */
    const cdpp_bootstrap *bootstrap; /* or NULL */
    const cdpp_options *options;     /* for simulations */
    uint64_t seed;
    const char *title;
    const char *units;         /* of length, or NULL */
    const char *axis_names[3]; /* the coordinates' columns, each of which may be NULL */
    const char *pattern_name;  /* of the one to map, or NULL */
};

/* Fills an empty page, which then borrows from the subject. A panel that the library cannot supply
 * says why, and so does a warning. */
void portrait_compose(struct page *page, const struct subject *subject);

/* The unit of length that ends a column's name, as in "x (m)", "x_km" or "Centroid X µm"; or NULL.
 */
const char *units_in_name(const char *name);

#endif
