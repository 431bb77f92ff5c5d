#include "trend/layers.h"

#include "linalg/product.h"

#include <stdio.h>

/* A covariate is collinear with others if they leave less than this fraction of its variance, as
 * they do of a combination that was written with four digits. */
static const double least_unexplained = 1e-6;

/* Of a covariate that is scaled to at most 1: any less is rounding. */
static const double least_variance = 1e-20;

struct words {
    char text[160];
};

static struct words spell_point(const double *point, size_t dimension)
{
    struct words words = {0};
    for (size_t k = 0, used = 0; k < min_size(dimension, 3); k++)
        used += (size_t)snprintf(words.text + used, sizeof words.text - used, "%s%.9g%s",
                                 k ? ", " : "(", point[k], k + 1 < dimension ? "" : ")");
    return words;
}

static cdpp_status refuse_point(const struct layer *layer, const double *point, bool inside)
{
    const cdpp_raster *raster = layer->raster;
    size_t d = raster->dimension;
    if (inside)
        return FAIL(CDPP_ERROR_DATA,
                    "the covariate \"%.100s\" has no value at %s: fill in its raster, or use a "
                    "window that leaves that place out",
                    layer->name, spell_point(point, d).text);
    return FAIL(
        CDPP_ERROR_DATA,
        "the raster of the covariate \"%.100s\" does not cover %s: it runs from %s to %s, so "
        "use a window within that, or a larger raster",
        layer->name, spell_point(point, d).text, spell_point(raster->lower, d).text,
        spell_point(raster->upper, d).text);
}

cdpp_status dpp_layers_at(const struct covariates *covariates, const double *points,
                          struct matrix terms)
{
    for (size_t j = 0; j < terms.columns; j++) {
        const cdpp_raster *raster = covariates->layers[j]->raster;
        for (size_t i = 0; i < terms.rows; i++) {
            const double *point = points + i * raster->dimension;
            size_t index[3];
            bool inside = dpp_raster_locate(raster, point, index);
            row_of(terms, i)[j] = dpp_raster_near(raster, index);
            if (!inside || isnan(row_of(terms, i)[j]))
                return refuse_point(covariates->layers[j], point, inside);
        }
    }
    return CDPP_OK;
}

/* Looks through the cells from `first` to `last` for those with no value, centred in the window. */
static cdpp_status refuse_holes(const struct layer *layer, const cdpp_window *window,
                                const size_t first[3], const size_t last[3])
{
    const cdpp_raster *raster = layer->raster;
    size_t index[3], holes = 0;
    struct words example = {0};
    for (index[2] = first[2]; index[2] <= last[2]; index[2]++)
        for (index[1] = first[1]; index[1] <= last[1]; index[1]++)
            for (index[0] = first[0]; index[0] <= last[0]; index[0]++) {
                if (!isnan(raster_cell(raster, index)))
                    continue;
                double centre[3];
                for (size_t k = 0; k < 3; k++)
                    centre[k] =
                        raster->lower[k] + ((double)index[k] + 0.5) * raster_step(raster, k);
                if (dpp_window_holds(window, centre) && holes++ == 0)
                    example = spell_point(centre, raster->dimension);
            }
    if (holes == 0)
        return CDPP_OK;
    return FAIL(CDPP_ERROR_DATA,
                "the covariate \"%.100s\" has no value in part of the window, in %zu cell%s at %s: "
                "fill in its raster, or use a window that leaves that part out",
                layer->name, holes, holes == 1 ? "" : "s, of which one is", example.text);
}

cdpp_status dpp_layers_cover(const struct covariates *covariates, const cdpp_window *window)
{
    size_t d = window->dimension;
    for (size_t j = 0; j < layer_count(covariates); j++) {
        const struct layer *layer = covariates->layers[j];
        const cdpp_raster *raster = layer->raster;
        size_t first[3], last[3];
        if (raster->dimension != d)
            return FAIL(CDPP_ERROR_DATA,
                        "the covariate \"%.100s\" has %zu dimension%s, and the window has %zu",
                        layer->name, raster->dimension, raster->dimension == 1 ? "" : "s", d);
        if (!dpp_raster_locate(raster, window->lower, first) ||
            !dpp_raster_locate(raster, window->upper, last))
            return FAIL(CDPP_ERROR_DATA,
                        "the raster of the covariate \"%.100s\" does not cover the window: it runs "
                        "from %s to %s, and the window from %s to %s. Use a window within it, or a "
                        "larger raster",
                        layer->name, spell_point(raster->lower, d).text,
                        spell_point(raster->upper, d).text, spell_point(window->lower, d).text,
                        spell_point(window->upper, d).text);
        if (raster->has_holes)
            TRY(refuse_holes(layer, window, first, last));
    }
    return CDPP_OK;
}

/* Cholesky's method, whose pivots are the variances that earlier covariates leave unexplained. */
cdpp_status dpp_layers_differ(const struct covariates *covariates, struct matrix covariance,
                              double *distinction)
{
    *distinction = 1;
    for (size_t j = 0; j < layer_count(covariates); j++) {
        const char *name = covariates->layers[j]->name;
        double *row = row_of(covariance, j), variance = row[j];
        if (is_offset(covariates, j)) {
            row[j] = 1; /* its row and column are zero, and explain nothing */
            continue;
        }
        if (!(variance > least_variance))
            return FAIL(CDPP_ERROR_DATA,
                        "the covariate \"%.100s\" is constant over the window, and so collinear "
                        "with the intensity: leave it out",
                        name);
        size_t closest = 0;
        for (size_t i = 0; i < j; i++) {
            row[i] = (row[i] - dpp_dot(row, row_of(covariance, i), i)) / row_of(covariance, i)[i];
            closest = fabs(row[i]) > fabs(row[closest]) ? i : closest;
        }
        double unexplained = variance - dpp_dot(row, row, j);
        if (!(unexplained > least_unexplained * variance))
            return FAIL(
                CDPP_ERROR_DATA,
                "the covariate \"%.100s\" is collinear with \"%.100s\"%s over the window, so "
                "their effects cannot be told apart: leave one out",
                name, covariates->layers[closest]->name, j > 1 ? ", or with that and others," : "");
        row[j] = sqrt(unexplained);
        *distinction = lesser(*distinction, unexplained / variance);
    }
    return CDPP_OK;
}
