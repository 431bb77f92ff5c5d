/* A process as bytes, laid out in docs/reference/format.md. */
#include "model/stationary/private.h"

static void write_spectrum(const struct spectrum *spectrum, struct writer *writer)
{
    dpp_write_integer(writer, spectrum->parametric);
    if (spectrum->parametric) {
        dpp_write_integer(writer, spectrum->family);
        dpp_write_doubles(writer, (double[]){spectrum->intensity, spectrum->alpha, spectrum->shape},
                          3);
        return;
    }
    dpp_write_integer(writer, spectrum->ball_count);
    dpp_write_doubles(writer, spectrum->radii, spectrum->ball_count);
    dpp_write_doubles(writer, spectrum->weights, spectrum->ball_count);
}

static void write_held(const struct stationary *self, struct writer *writer)
{
    dpp_write_integer(writer, self->held.alpha);
    dpp_write_integer(writer, self->held.shape);
    if (writer->version >= 3)
        dpp_write_integer(writer, self->held.intensity);
}

void dpp_stationary_write(const struct model *model, struct writer *writer)
{
    const struct process *process = process_of(model);
    write_spectrum(&process->spectrum, writer);
    dpp_write_double(writer, process->background);
    dpp_trend_write(&process->trend, writer);
    if (writer->version >= 2)
        dpp_write_integer(writer, is_mapped(&process->map));
    if (is_mapped(&process->map))
        dpp_map_write(&process->map, writer);
    if (writer->version >= 2 && process->spectrum.parametric)
        write_held((const struct stationary *)model, writer);
}

static cdpp_status read_family(struct reader *reader, size_t dimension, struct spectrum *spectrum)
{
    double numbers[3];
    cdpp_family family = (cdpp_family)dpp_read_integer(reader, CDPP_FAMILY_POWEREXP);
    dpp_read_finite(reader, numbers, 3);
    TRY(reader->status);
    cdpp_status status =
        dpp_spectrum_family(dimension, family, numbers[0], numbers[1], numbers[2], spectrum);
    return dpp_read_expect(reader, status == CDPP_OK, "no DPP has its parameters");
}

static cdpp_status read_balls(struct reader *reader, size_t dimension, struct spectrum *spectrum)
{
    *spectrum = (struct spectrum){.dimension = dimension};
    spectrum->ball_count = dpp_read_integer(reader, dimension <= 3 ? DPP_MAX_BALLS : 0);
    dpp_read_finite(reader, spectrum->radii, spectrum->ball_count);
    dpp_read_finite(reader, spectrum->weights, spectrum->ball_count);
    double level = 0;
    for (size_t j = 0; j < spectrum->ball_count; j++) {
        level += spectrum->weights[j];
        bool rising = spectrum->radii[j] > (j > 0 ? spectrum->radii[j - 1] : 0);
        dpp_read_expect(reader, rising && spectrum->weights[j] >= 0 && level < 1,
                        "no DPP has its spectrum");
    }
    return reader->status;
}

static void read_held(struct reader *reader, struct stationary *self)
{
    const struct process *process = &self->process;
    bool is_plain = process->trend.kind == CDPP_TREND_NONE && !is_mapped(&process->map);
    self->held.alpha = dpp_read_integer(reader, 1);
    self->held.shape = dpp_read_integer(reader, 1);
    self->held.intensity = reader->version >= 3 && dpp_read_integer(reader, is_plain);
}

cdpp_status dpp_stationary_read(struct reader *reader, const cdpp_window *window,
                                const cdpp_options *options, struct model **model)
{
    struct process process = {0};
    bool parametric = dpp_read_integer(reader, 1);
    TRY((parametric ? read_family : read_balls)(reader, window->dimension, &process.spectrum));
    dpp_read_finite(reader, &process.background, 1);
    TRY(dpp_read_expect(reader, process.background >= 0, "its background is negative"));
    cdpp_status status = dpp_trend_read(reader, window, options, &process.trend);
    if (status == CDPP_OK && reader->version >= 2 &&
        dpp_read_integer(reader, !is_poisson(&process)))
        status = dpp_map_read(reader, window->dimension, &process.map);
    if (status == CDPP_OK)
        status = dpp_stationary_create(&process, window, model);
    if (status == CDPP_OK && reader->version >= 2 && parametric)
        read_held(reader, (struct stationary *)*model);
    dpp_covariates_release(&process.trend.covariates);
    return status == CDPP_ERROR_ARGUMENT
               ? dpp_read_expect(reader, false, "its intensity is out of range")
               : status;
}
