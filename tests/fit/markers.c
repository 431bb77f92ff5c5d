/* The warnings of a raster with a marker for no data, and of an offset that is no logarithm. */
#include "harness/patterns.h"

#include "support/numbers.h"

#include <float.h>

enum {
    SIDE = 10,
    CELLS = SIDE * SIDE,
    INSIDE = 55,
    OUTSIDE = 59 /* the last column only touches the window */
};

/* A ramp of so many steps from `low` to `high`, in which one cell may hold `odd`. */
static const struct example {
    double low, high, odd;
    size_t steps, cell;
    bool is_offset;
    int warning;
} examples[] = {
    {200, 300, -9999, 50, INSIDE, false, CDPP_WARNING_NO_DATA},
    {0, 4000, -999, 50, INSIDE, false, CDPP_WARNING_NO_DATA},
    {200, 300, -FLT_MAX, 50, INSIDE, false, CDPP_WARNING_NO_DATA},
    {200, 300, -DBL_MAX, 50, INSIDE, false, CDPP_WARNING_NO_DATA},
    {200, 300, 2147483647, 50, INSIDE, false, CDPP_WARNING_NO_DATA},
    {0, 8000, 65535, 50, INSIDE, false, CDPP_WARNING_NO_DATA},
    {0, 1, -32768, 2, INSIDE, false, CDPP_WARNING_NO_DATA},
    {0, 100, 255, 50, INSIDE, false, CDPP_WARNING_NO_DATA},
    {200, 300, 0, 50, INSIDE, false, CDPP_WARNING_NO_DATA},
    {0, 1, -327.68, 50, INSIDE, false, CDPP_WARNING_NO_DATA},
    {0, 1, -9999, 50, INSIDE, true, CDPP_WARNING_NO_DATA},
    {200, 300, -9999, 50, OUTSIDE, false, 0},
    {-9900, 0, -9999, 50, INSIDE, false, 0}, /* the bottom of a trench */
    {0, 255, 0, 2, INSIDE, false, 0},
    {0, 240, 255, 50, INSIDE, false, 0},
    {0, 1, 30, 50, INSIDE, false, 0},
    {50, 222, 50, 50, INSIDE, true, CDPP_WARNING_OFFSET},
    {0, 20, 0, 50, INSIDE, true, CDPP_WARNING_OFFSET},
    {1000, 90000, 1000, 50, INSIDE, true, CDPP_WARNING_OFFSET},
    {50, 222, 50, 50, INSIDE, false, 0},
    {3.9, 5.4, 4, 50, INSIDE, true, 0},
    {-12, 9, 0, 50, INSIDE, true, 0},
};

START_TEST(a_raster_is_doubted_only_with_cause)
{
    const struct example *example = &examples[_i];
    double cells[CELLS];
    for (size_t i = 0; i < CELLS; i++)
        cells[i] = example->low + (example->high - example->low) * (double)(i % example->steps) /
                                      (double)(example->steps - 1);
    cells[example->cell] = example->odd;
    cdpp_raster *raster;
    cdpp_options *options;
    ck_ok(cdpp_raster_create(2, (double[]){0, 0}, (double[]){SIDE / (SIDE - 1.0), 1},
                             (size_t[]){SIDE, SIDE}, cells, &raster));
    ck_ok(cdpp_options_create(&options));
    ck_ok(cdpp_options_set_model(options, CDPP_MODEL_POISSON));
    ck_ok((example->is_offset ? cdpp_options_add_offset : cdpp_options_add_covariate)(options, "h",
                                                                                      raster));
    cdpp_dataset *data = spaced_in_box(2, 1, 300, 0);
    cdpp_likelihood_fit *fit;
    /* A fit that such values defeat names them in its error. */
    bool fitted = cdpp_likelihood_fit_create(data, options, &fit) == CDPP_OK;
    ck_assert_msg(fitted || example->warning, "%s", cdpp_last_error());
    ck_assert_int_eq(fitted ? has_warning(fit, CDPP_WARNING_NO_DATA)
                            : strstr(cdpp_last_error(), "no data") != NULL,
                     example->warning == CDPP_WARNING_NO_DATA);
    ck_assert_int_eq(fitted ? has_warning(fit, CDPP_WARNING_OFFSET)
                            : strstr(cdpp_last_error(), "not a logarithm") != NULL,
                     example->warning == CDPP_WARNING_OFFSET);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
    cdpp_options_free(options);
    cdpp_raster_free(raster);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_raster_is_doubted_only_with_cause, 0, COUNT_OF(examples));
}
