/* On a torus the kernel is the sum of K's images, one for each period. The box is padded until the
 * images hardly band_limit it. For a K that decays as slowly as a step in the spectrum makes it, no
 * padding is enough: the images still move the intensity, by an amount of either sign that depends
 * on the lattice, and they always lower the count's variance. Draws then choose among many
 * lattices, so that the errors in intensity have mean zero, and a variance that gives back what is
 * lost. */
#include "sampler/lattice.h"

#include "support/numbers.h"

#include <math.h>

/* |K| beyond the padding; its square is the error in the pair correlation across the box. The
 * padding aims at the first, and is enough at the second. */
static const double faint = 3e-3, tolerable = 0.015;
static const double widest_padding[] = {16, 3, 2};

/* |K| a period away, below which one lattice serves. */
static const double negligible = 1e-5;

/* The lattices' sides spread over about a wavelength of K. */
static const double spread = 1.5;

/* The last distance in [from, to] at which |K| is above `level`, rounded up; or `from`. */
static double last_above(const struct spectrum *spectrum, double level, double from, double to)
{
    const int steps = 128;
    int i = steps;
    while (i > 0 &&
           fabs(dpp_spectrum_kernel(spectrum, from + (to - from) * (i - 1) / steps)) <= level)
        i--;
    return from + (to - from) * i / steps;
}

static double volume_of(const struct frequency_lattice *lattice)
{
    return lattice->sides[0] * lattice->sides[1] * lattice->sides[2];
}

/* The sum of s - base where |w| < band_limit. It walks one orthant, and counts the mirror images.
 */
static double lattice_sum(const struct spectrum *spectrum, const struct frequency_lattice *lattice,
                          double band_limit, double base)
{
    size_t counts[3] = {1, 1, 1};
    for (size_t k = 0; k < spectrum->dimension; k++)
        counts[k] += (size_t)(band_limit * lattice->sides[k]);
    double sum = 0;
    for (size_t i = 0; i < counts[0] * counts[1] * counts[2]; i++) {
        double squares = 0, images = 1;
        for (size_t k = 0, rest = i; k < 3; rest /= counts[k++]) {
            double w = ((double)(rest % counts[k]) + lattice->shifts[k]) / lattice->sides[k];
            squares += w * w;
            images *= w > 0 ? 2 : 1;
        }
        if (squares < band_limit * band_limit)
            sum += images * (dpp_spectrum_density(spectrum, sqrt(squares)) - base);
    }
    return sum;
}

/* Sum against integral, over the top of the spectrum. What lies under it is too low to matter. */
static double excess_of(const struct spectrum *spectrum, const struct frequency_lattice *lattice)
{
    const double lowest = 1e-3, most_per_point = 64;
    double d = (double)spectrum->dimension, ball = unit_ball_volume(spectrum->dimension);
    double mass = dpp_spectrum_mass_above(spectrum, 0);
    double band_limit =
        fmin(dpp_spectrum_band_limit(spectrum, lowest), pow(most_per_point * mass / ball, 1 / d));
    double base = dpp_spectrum_density(spectrum, band_limit);
    double integral =
        mass - dpp_spectrum_mass_above(spectrum, band_limit) - base * ball * pow(band_limit, d);
    return lattice_sum(spectrum, lattice, band_limit, base) / volume_of(lattice) - integral;
}

/* The fraction of the box that a shift by y covers with the box's images. */
static double image_covariance(size_t dimension, const double *box,
                               const struct frequency_lattice *lattice, const double *y)
{
    double all = 1, own = 1;
    for (size_t k = 0; k < dimension; k++) {
        double side = lattice->sides[k], offset = fmod(fabs(y[k]), side);
        all *= fmax(1 - offset / box[k], 0) + fmax(1 - (side - offset) / box[k], 0);
        own *= fmax(1 - fabs(y[k]) / box[k], 0);
    }
    return all - own;
}

/* The variance of count / volume that the images take away: the integral of K(y)^2 times their
 * covariance, over the volume. By Monte Carlo, with |y| drawn to match the slowest decay of K^2. */
static double lost_variance(const struct spectrum *spectrum, const double *box, double padding,
                            const struct lattices *lattices, cdpp_rng *rng)
{
    const size_t samples = 4096, d = spectrum->dimension;

    double sum = 0;
    for (size_t i = 0; i < samples; i++) {
        double r = padding * (double)samples / ((double)i + 0.5), y[3];
        dpp_rng_direction(rng, d, y);
        for (size_t k = 0; k < d; k++)
            y[k] *= r;
        double covariance = image_covariance(d, box, &lattices->items[i % lattices->count], y);
        sum += covariance * square(dpp_spectrum_kernel(spectrum, r)) * pow(r, (double)d + 1);
    }
    for (size_t k = 0; k < d; k++)
        sum /= box[k];
    return sum * (double)d * unit_ball_volume(d) / (padding * (double)samples);
}

/* Gives the first `count` chances under which the mean excess is zero, and returns its variance;
 * or -1 if there are no such chances. */
static double balance(struct frequency_lattice *items, size_t count)
{
    double above = 0, below = 0, total = 0, variance = 0;
    for (size_t i = 0; i < count; i++)
        *(items[i].excess > 0 ? &above : &below) += fabs(items[i].excess);
    bool both = above > 0 && below > 0;
    for (size_t i = 0; i < count; i++)
        total += items[i].chance = !both ? 1 : items[i].excess > 0 ? below : above;
    for (size_t i = 0; i < count; i++) {
        items[i].chance /= total;
        variance += items[i].chance * square(items[i].excess);
    }
    return both ? variance : -1;
}

/* Keeps them in the order of |excess|. */
static void insert(struct lattices *lattices, struct frequency_lattice lattice)
{
    size_t i = lattices->count++;
    for (; i > 0 && fabs(lattices->items[i - 1].excess) > fabs(lattice.excess); i--)
        lattices->items[i] = lattices->items[i - 1];
    lattices->items[i] = lattice;
}

static cdpp_status blend(const struct spectrum *spectrum, const double *box, double padding,
                         const struct job *job, struct lattices *lattices)
{
    const struct frequency_lattice smallest = lattices->items[0];
    cdpp_rng rng = dpp_rng_seeded(1);
    lattices->count = 0;
    while (lattices->count < DPP_MAX_LATTICES) {
        TRY(dpp_job_poll(job));
        struct frequency_lattice lattice = smallest;
        for (size_t k = 0; k < spectrum->dimension; k++) {
            lattice.sides[k] += spread * cdpp_rng_uniform(&rng);
            lattice.shifts[k] = (double)(lattices->count >> k & 1) / 2;
            lattices->longest[k] = fmax(lattices->longest[k], lattice.sides[k]);
        }
        lattice.excess = excess_of(spectrum, &lattice);
        insert(lattices, lattice);
    }

    double wanted = lost_variance(spectrum, box, padding, lattices, &rng);
    lattices->count = 2;
    while (balance(lattices->items, lattices->count) < wanted && lattices->count < DPP_MAX_LATTICES)
        lattices->count++;
    return CDPP_OK;
}

struct padding dpp_lattice_padding(const struct spectrum *spectrum)
{
    double widest = widest_padding[spectrum->dimension - 1];
    double range = last_above(spectrum, faint, 0, widest + spread);
    return (struct padding){clamp(range, widest / 128, widest),
                            last_above(spectrum, tolerable, 0, widest + spread) <= widest};
}

cdpp_status dpp_lattices_choose(const struct spectrum *spectrum, const double *box,
                                const struct job *job, struct lattices *lattices)
{
    struct padding padding = dpp_lattice_padding(spectrum);
    double shortest = INFINITY;
    *lattices = (struct lattices){.count = 1, .items = {{.sides = {1, 1, 1}, .chance = 1}}};
    for (size_t k = 0; k < spectrum->dimension; k++) {
        lattices->longest[k] = lattices->items[0].sides[k] = box[k] + padding.width;
        shortest = fmin(shortest, box[k] + padding.width);
    }
    if (padding.enough && last_above(spectrum, negligible, shortest, shortest + spread) == shortest)
        return CDPP_OK;
    return blend(spectrum, box, padding.width, job, lattices);
}

const struct frequency_lattice *dpp_lattices_pick(const struct lattices *lattices, cdpp_rng *rng)
{
    double u = cdpp_rng_uniform(rng);
    size_t i = 0;
    while (i + 1 < lattices->count && u >= lattices->items[i].chance)
        u -= lattices->items[i++].chance;
    return &lattices->items[i];
}
