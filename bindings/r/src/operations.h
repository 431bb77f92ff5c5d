/* What R/library.R can ask for. Each finds its handles made by unpack_request, and returns a list.
 */
#ifndef OPERATIONS_H
#define OPERATIONS_H

#include "lists.h"

/* Makes a handle of each of the request's "options", "bytes", "patterns", "given" and "window". */
void unpack_request(struct scope *scope);
void unpack_options(struct scope *scope, SEXP options);

/* The correlation fit of the request's model, with its "gamma". */
const cdpp_correlation_fit *correlation_of(struct scope *scope);

/* The number of points in a matrix, which must have the model's dimension. */
size_t count_points(const struct scope *scope, SEXP points);

SEXP pack_estimates(const cdpp_estimates *estimates);

/* Adds "conclusions", "conclusion" and "verdict". */
void put_conclusions(SEXP result, const cdpp_conclusions *conclusions);

operation fit_model, build_family, own_model, load_model, save_model, score_patterns,
    draw_patterns;        /* models.c */
operation describe_model; /* describe.c */
operation evaluate_intensity, evaluate_pairs, evaluate_spectrum, evaluate_potential, evaluate_map,
    evaluate_curve, evaluate_residuals, find_eigenvalues, find_count, find_determinant,
    find_bounds;                                                /* evaluate.c */
operation find_intervals, find_band, check_fit, compare_groups; /* infer.c */

#endif
