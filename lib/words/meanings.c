/* What each estimate is called, and what it means. */
#include "support/numbers.h"

#include <cdpp/estimates.h>

#include <string.h>

static const struct wording {
    const char *name, *label, *meaning;
} wordings[] = {
    {"intensity", "Intensity", "the mean number of points in a unit of the window"},
    {"strength", "Strength",
     "how many neighbours a point displaces, from 0 for none to 1 for the most that a DPP allows"},
    {"radius", "Radius", "a point displaces as many neighbours as if it kept this distance clear"},
    {"core", "Core",
     "the distance that points keep apart: the diameter of a hard ball that acts alike"},
    {"packing", "Packing", "the fraction of space that balls of that diameter would fill"},
    {"alpha", "Alpha", "the family's range"},
    {"shape", "Shape", "the family's shape"},
    {"anisotropy_ratio", "Anisotropy", "the widest spacing over the narrowest"},
    {"anisotropy_angle", "Direction", "of the widest spacing, in degrees from x towards y"},
    {"mean_nearest_neighbour", "Spacing", "the mean distance to the nearest neighbour"},
    {"regularity_index", "Regularity", "that mean over its standard deviation"},
    {"clark_evans", "Clark-Evans",
     "that mean over what evenly dense, independent points would have, corrected for edges; above "
     "1 is regular, and below 1 clustered"},
};

/* The coefficients start at the intercept, and a covariate may have any name. */
static struct wording wording_of(const cdpp_estimates *estimates, size_t index)
{
    const char *name = cdpp_estimates_name(estimates, index);
    if (!name)
        return (struct wording){0};
    if (index >= cdpp_estimates_find(estimates, "intercept"))
        return (struct wording){name, "Coefficient", "of this term of the log intensity"};
    for (size_t i = 0; i < COUNT_OF(wordings); i++)
        if (strcmp(wordings[i].name, name) == 0)
            return wordings[i];
    return (struct wording){name, "Estimate", ""};
}

const char *cdpp_estimates_label(const cdpp_estimates *estimates, size_t index)
{
    return wording_of(estimates, index).label;
}

const char *cdpp_estimates_meaning(const cdpp_estimates *estimates, size_t index)
{
    return wording_of(estimates, index).meaning;
}
