/* The parts of a portrait. */
#ifndef CLI_DRAW_PANELS_H
#define CLI_DRAW_PANELS_H

#include "draw/gaps.h"
#include "draw/portrait.h"

#define BAND_LEVEL 0.95

/* Makes the panel give the library's reason if `status` is a failure, and says whether it was. */
bool panel_failed(struct page *page, struct panel *panel, cdpp_status status);

/* "x (µm)", or the bare name without units. */
const char *label_length(struct page *page, const struct subject *subject, const char *name);

/* "2.5 µm", or the bare number. */
const char *label_distance(struct page *page, const struct subject *subject, double distance);

/* The name of a coordinate's column, or "x", with the units unless it has them. */
const char *label_axis(struct page *page, const struct subject *subject, size_t axis);

/* "per µm²", or "per unit area". */
const char *label_per_volume(struct page *page, const struct subject *subject);

/* "1 point", "42 points". */
const char *label_count(struct page *page, size_t count, const char *noun);

const cdpp_window *subject_window(const struct subject *subject);
size_t subject_dimension(const struct subject *subject);
size_t subject_point_count(const struct subject *subject);

/* The side of the cube that holds one point on average. */
double subject_spacing(const struct subject *subject);

/* NaN if the model has none of that name. */
double subject_estimate(const struct subject *subject, const char *name);

bool subject_is_gibbs(const struct subject *subject);

/* How many of the curves and the residuals stand in a row. */
size_t curve_columns(const struct subject *subject);

/* Whether the model's intensity is the same everywhere. */
bool subject_is_homogeneous(const struct subject *subject);

/* A map of the window, with its axes named and nothing on it. */
struct map blank_map(struct page *page, const struct subject *subject, const struct gaps *gaps);

/* Outlines of one local spacing about some places; none for a model with no geometry. */
struct outlines spacing_ellipses(struct page *page, const struct subject *subject,
                                 const struct gaps *gaps);

/* The data and a simulation, each over the intensity. */
void add_pattern_panels(struct page *page, const struct subject *subject, const struct gaps *gaps);

/* Any potential, the pair correlation and the L function. With data it tests the model, and returns
 * the envelope, which the caller frees, or NULL. */
cdpp_envelope *add_curve_panels(struct page *page, const struct subject *subject);

void add_residual_panel(struct page *page, const struct subject *subject, const struct gaps *gaps);

#endif
