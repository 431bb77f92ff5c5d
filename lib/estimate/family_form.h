/* A parametric family, as a class of spectra to search in. */
#ifndef DPP_ESTIMATE_FAMILY_FORM_H
#define DPP_ESTIMATE_FAMILY_FORM_H

#include "estimate/form.h"

/* A held alpha is in units where the process has that intensity. CDPP_ERROR_DATA if no member has
 * both. */
cdpp_status dpp_family_form(size_t dimension, struct family_choice choice, double intensity,
                            struct spectrum_form *form);

/* The form's last variable, where the shape is free. It falls as the shape grows. */
double dpp_shape_variable(double shape);

enum {
    DPP_PINNED_SHAPES = 3
};

/* A form whose shape is free, narrowed to its most, its first or its least. */
struct spectrum_form dpp_family_form_pinned(const struct spectrum_form *form, size_t which);

/* CDPP_ERROR_DATA unless a DPP has this alpha at the intensity that was estimated. */
cdpp_status dpp_check_held_alpha(const struct spectrum *member);

#endif
