#include "quadrature/mosaic.h"

/* Of p, over its squared mean. Sums over millions of cells round by less. */
static const double least_variance = 1e-9;

struct powers dpp_mosaic_total(const struct mosaic *mosaic)
{
    struct powers total = {0};
    for (size_t c = 0; c < cell_count(&mosaic->cells); c++)
        add_powers(1, mosaic->powers[c], &total);
    return total;
}

double dpp_mosaic_mean(const struct mosaic *mosaic, size_t cell)
{
    return mosaic->powers[cell].p / dpp_cell_box(&mosaic->cells, cell).volume;
}

double dpp_mosaic_peak(const struct mosaic *mosaic)
{
    double peak = 0;
    for (size_t c = 0; c < cell_count(&mosaic->cells); c++)
        if (mosaic->volumes[c] > 0)
            peak = greater(peak, mosaic->powers[c].p / mosaic->volumes[c]);
    return peak;
}

bool dpp_mosaic_varies(const struct mosaic *mosaic)
{
    struct powers total = dpp_mosaic_total(mosaic);
    double volume = 0;
    for (size_t c = 0; c < cell_count(&mosaic->cells); c++)
        volume += mosaic->volumes[c];
    return total.p2 * volume > (1 + least_variance) * square(total.p);
}

double dpp_mosaic_hidden_variance(const struct mosaic *mosaic)
{
    double sum = 0;
    for (size_t c = 0; c < cell_count(&mosaic->cells); c++)
        if (mosaic->volumes[c] > 0)
            sum += mosaic->powers[c].p2 - square(mosaic->powers[c].p) / mosaic->volumes[c];
    return sum;
}

double dpp_mosaic_roughness(const struct mosaic *mosaic)
{
    const struct cells *cells = &mosaic->cells;
    double sum = 0;
    for (size_t c = 0; c < cell_count(cells); c++) {
        struct cell_box box = dpp_cell_box(cells, c);
        double a = mosaic->powers[c].p / box.volume;
        for (size_t k = cells->dimension, stride = 1; k-- > 0; stride *= cells->sides[k]) {
            if (c / stride % cells->sides[k] == 0)
                continue;
            double b = dpp_mosaic_mean(mosaic, c - stride);
            sum += box.volume / box.sides[k] * square(a - b) * (a + b);
        }
    }
    return sum;
}
