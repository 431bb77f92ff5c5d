#include "read/shape/mask.h"

#include "base/memory.h"
#include "read/gis/image.h"
#include "read/shape/redraw.h"
#include "read/systems.h"

#include <math.h>
#include <stdlib.h>

bool mask_window(const char *name, const struct raster *raster, cdpp_window **window)
{
    size_t count = raster->sizes[0] * raster->sizes[1], valued = 0;
    double least = INFINITY, most = -INFINITY;
    int *inside = allocate(count, sizeof *inside);
    for (size_t i = 0; i < count; i++) {
        double value = raster->cells[i];
        valued += isnan(value) ? 0 : 1;
        inside[i] = !isnan(value) && value != 0;
        least = inside[i] && value < least ? value : least;
        most = inside[i] && value > most ? value : most;
    }
    if (least < most)
        warn_user("%s has values from %g to %g, and every cell that has one other than 0 was taken "
                  "as inside the window",
                  name, least, most);
    if (least > most && valued < count) /* black on a clear ground */
        for (size_t i = 0; i < count; i++)
            inside[i] = !isnan(raster->cells[i]);
    bool made = succeeded(
        cdpp_window_create_mask(raster->lower, raster->upper, raster->sizes, inside, window));
    free(inside);
    return made || fail("%s: %s", name, failure());
}

static bool place_corners(const void *user, double *vertices, size_t count)
{
    const struct image *image = user;
    for (double *at = vertices; at < vertices + 2 * count; at += 2) {
        double column = at[0], row = at[1];
        for (size_t k = 0; k < 2; k++)
            at[k] = image->origin[k] + column * image->steps[0][k] + row * image->steps[1][k];
    }
    return true;
}

static bool trace(const struct image *image, const struct no_data *no_data, cdpp_window **window)
{
    const char *name = image->dataset.source->name;
    struct crop whole = {.count = {image->sizes[0], image->sizes[1]}};
    struct raster raster = image_grid(image, whole);
    bool traced =
        image_cells(image, whole, true, no_data, &raster) && mask_window(name, &raster, window);
    free(raster.cells);
    return traced && (is_upright(image) ||
                      redraw_window(name, (struct motion){place_corners, image, false}, window));
}

bool image_window(struct source *source, const struct no_data *no_data, cdpp_window **window)
{
    struct image image;
    bool made =
        image_open(source, &image) && trace(&image, no_data, window) &&
        place_window((struct claim){source->name, .wkt = image.wkt, .from_gis = true}, window);
    image_close(&image);
    return made;
}
