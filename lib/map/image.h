/* A simple window that covers the image of another under a map. */
#ifndef DPP_MAP_IMAGE_H
#define DPP_MAP_IMAGE_H

#include "map/map.h"

/* An interval, a rectangle at any angle, or a box. The caller frees `*cover`. */
cdpp_status dpp_cover_image(const struct map *map, const cdpp_window *window, cdpp_window **cover);

#endif
