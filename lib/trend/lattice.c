#include "trend/lattice.h"

enum {
    CELLS_PER_COSINE = 3, /* binning then weakens the fastest cosine by under 3% */
    FEWEST_COSINES = 16
};

/* N points get this many cosines times sqrt(N). The plane then resolves waves of three spacings at
 * 100 points, which is finer than so few can show. */
static const double cosines_per_root = 8.2;

/* Adds the cosine of lowest frequency, along any axis, for as long as the budget allows. */
static void choose_cosines(size_t points, struct lattice *lattice)
{
    double budget = clamp(cosines_per_root * sqrt((double)points), FEWEST_COSINES, DPP_MAX_COSINES);
    size_t *counts = lattice->cosines, d = lattice->dimension;
    for (size_t k = 0; k < d; k++)
        counts[k] = 1;
    for (;;) {
        size_t next = 0;
        for (size_t k = 1; k < d; k++)
            if (cosine_frequency(&lattice->rulers[k], counts[k]) <
                cosine_frequency(&lattice->rulers[next], counts[next]) * (1 - 1e-6))
                next = k;
        size_t grown = product_of(counts, d) / counts[next] * (counts[next] + 1);
        if ((double)grown > budget || counts[next] == DPP_MAX_AXIS_COSINES)
            return;
        counts[next]++;
    }
}

static cdpp_status place_borders(size_t axis, struct arena *arena, struct lattice *lattice)
{
    size_t side = lattice->cells.sides[axis] = CELLS_PER_COSINE * lattice->cosines[axis] + 2;
    double *borders = lattice->cells.borders[axis] = NEW(arena, double, side + 1);
    TRY(arena->status);
    for (size_t i = 0; i <= side; i++)
        borders[i] = dpp_ruler_coordinate(&lattice->rulers[axis], (double)i / (double)side);
    return CDPP_OK;
}

struct filling {
    struct lattice *lattice;
    double *volumes;
};

/* For now a centroid holds the first moments, about the packed box's lower corner. */
static void add_piece(void *context, const struct piece *piece)
{
    const struct filling *filling = context;
    const struct lattice *lattice = filling->lattice;
    filling->volumes[piece->cell] += piece->volume;
    for (size_t k = 0; k < lattice->dimension; k++)
        row_of(lattice->centroids, piece->cell)[k] +=
            piece->volume *
            ((piece->middle[k] - lattice->rulers[k].lower) / lattice->rulers[k].length);
}

static double volume_in_cell(const struct lattice *lattice, size_t cell)
{
    double volume = 0;
    for (size_t g = 0; g < lattice->volumes.rows; g++)
        volume += row_of(lattice->volumes, g)[cell];
    return volume;
}

static void finish_centroids(struct lattice *lattice)
{
    size_t filled = 0;
    for (size_t c = 0; c < lattice->size; c++) {
        double volume = volume_in_cell(lattice, c), *centroid = row_of(lattice->centroids, c);
        for (size_t k = 0; k < lattice->dimension && volume > 0; k++)
            centroid[k] =
                lattice->rulers[k].lower + centroid[k] / volume * lattice->rulers[k].length;
        filled = volume > 0 ? c : filled;
    }
    for (size_t c = 0; c < lattice->size; c++)
        if (c != filled && !(volume_in_cell(lattice, c) > 0))
            dpp_matrix_copy(rows_of(lattice->centroids, filled, 1),
                            rows_of(lattice->centroids, c, 1));
}

cdpp_status dpp_lattice_create(struct patterns patterns, struct groups groups,
                               const struct job *job, struct arena *arena, struct lattice *lattice)
{
    size_t d = patterns.items[0].window->dimension;
    *lattice = (struct lattice){.dimension = d, .cells = {.dimension = d}};
    for (size_t k = 0; k < d; k++)
        TRY(dpp_ruler_create(groups, k, arena, &lattice->rulers[k]));
    choose_cosines(dpp_patterns_total(patterns), lattice);
    for (size_t k = 0; k < d; k++)
        TRY(place_borders(k, arena, lattice));
    lattice->size = product_of(lattice->cells.sides, d);

    TRY(dpp_job_afford(job, (double)lattice->size * (double)(2 * groups.count + 8), "the trend",
                       "use fewer windows"));
    lattice->volumes = dpp_matrix_new(arena, groups.count, lattice->size);
    lattice->centroids = dpp_matrix_new(arena, lattice->size, d);
    lattice->counts = NEW(arena, double, lattice->size);
    TRY(arena->status);
    for (size_t g = 0; g < groups.count; g++)
        dpp_cells_cut(&lattice->cells, groups.items[g].window, add_piece,
                      &(struct filling){lattice, row_of(lattice->volumes, g)});
    finish_centroids(lattice);
    for (const struct pattern *p = patterns.items; p < patterns.items + patterns.count; p++)
        for (size_t i = 0; i < p->count; i++)
            lattice->counts[dpp_cell_holding(&lattice->cells, p->points + i * d)]++;
    return CDPP_OK;
}
