/* The covariates of a trend: a callback's, or named rasters. */
#ifndef DPP_SUPPORT_COVARIATES_H
#define DPP_SUPPORT_COVARIATES_H

#include "support/raster.h"

#include <cdpp/options.h>

enum {
    DPP_MAX_COVARIATES = 32,
    DPP_LAYER_NAME_SIZE = 256
};

/* A raster under a name. It never changes. */
struct layer {
    struct arena arena;
    atomic_size_t holders;
    cdpp_raster *raster;
    char name[DPP_LAYER_NAME_SIZE];
    bool is_offset; /* its coefficient is held at 1 */
};

/* A copy borrows the layers. Options and models hold them. */
struct covariates {
    size_t count;
    cdpp_covariate_callback callback;
    void *user;
    struct layer *layers[DPP_MAX_COVARIATES]; /* if there is no callback */
};

static inline size_t layer_count(const struct covariates *covariates)
{
    return covariates->callback ? 0 : covariates->count;
}

static inline bool is_offset(const struct covariates *covariates, size_t term)
{
    return term < layer_count(covariates) && covariates->layers[term]->is_offset;
}

/* Adds a layer, and holds it. */
cdpp_status dpp_covariates_add(struct covariates *covariates, const char *name,
                               const cdpp_raster *raster, bool as_offset);

void dpp_covariates_retain(const struct covariates *covariates);

/* Gives up the holds, and leaves no covariate. */
void dpp_covariates_release(struct covariates *covariates);

/* The layers alone. The caller releases those that were read, even after a failure. */
void dpp_covariates_write(const struct covariates *covariates, struct writer *writer);
cdpp_status dpp_covariates_read(struct reader *reader, size_t dimension,
                                struct covariates *covariates);

#endif
