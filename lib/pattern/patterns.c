/* Reading the patterns of a dataset. */
#include "pattern/dataset.h"

size_t cdpp_dataset_pattern_count(const cdpp_dataset *dataset)
{
    return dataset ? dpp_dataset_patterns(dataset).count : 0;
}

static struct pattern pattern_or_none(const cdpp_dataset *dataset, size_t index)
{
    if (index >= cdpp_dataset_pattern_count(dataset))
        return (struct pattern){0};
    return dpp_dataset_patterns(dataset).items[index];
}

size_t cdpp_dataset_pattern_size(const cdpp_dataset *dataset, size_t pattern)
{
    return pattern_or_none(dataset, pattern).count;
}

const double *cdpp_dataset_points(const cdpp_dataset *dataset, size_t pattern)
{
    return pattern_or_none(dataset, pattern).points;
}

const cdpp_window *cdpp_dataset_window(const cdpp_dataset *dataset, size_t pattern)
{
    return pattern_or_none(dataset, pattern).window;
}

size_t dpp_patterns_total(struct patterns patterns)
{
    size_t total = 0;
    for (size_t i = 0; i < patterns.count; i++)
        total += patterns.items[i].count;
    return total;
}

size_t dpp_patterns_largest(struct patterns patterns)
{
    size_t largest = 0;
    for (size_t i = 0; i < patterns.count; i++)
        largest = max_size(largest, patterns.items[i].count);
    return largest;
}

double dpp_patterns_volume(struct patterns patterns)
{
    double volume = 0;
    for (size_t i = 0; i < patterns.count; i++)
        volume += patterns.items[i].window->volume;
    return volume;
}

bool dpp_patterns_share_window(struct patterns patterns)
{
    for (size_t i = 1; i < patterns.count; i++)
        if (!dpp_window_equal(patterns.items[0].window, patterns.items[i].window))
            return false;
    return true;
}

cdpp_status dpp_patterns_occupied(struct patterns patterns, struct arena *arena,
                                  struct patterns *occupied)
{
    struct pattern *items = NEW(arena, struct pattern, patterns.count);
    TRY(arena->status);
    *occupied = (struct patterns){items, 0};
    for (size_t i = 0; i < patterns.count; i++)
        if (patterns.items[i].count > 0)
            items[occupied->count++] = patterns.items[i];
    return CDPP_OK;
}
