#include "terminal.h"

#include "output.h"

#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

/* As wide as what draw_progress() prints. */
#define BLANK_BAR "                                                              "

static double next_drawing = INFINITY; /* never, until a bar is asked for */
static atomic_bool bar_is_drawn;
static double bar_from = 0, bar_to = 1;

double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void tell(const char *kind, const char *message)
{
    char *clean = printable(message);
    clear_progress();
    fprintf(stderr, "cdpp: %s%s\n", kind, clean);
    free(clean);
}

void draw_progress(const char *stage, double fraction)
{
    static const char full[] = "##############################";
    if (seconds_now() < next_drawing)
        return;
    next_drawing = seconds_now() + 0.1;
    int width = (int)sizeof full - 1;
    fraction = bar_from + (bar_to - bar_from) * fmin(fmax(fraction, 0), 1);
    bar_is_drawn = true;
    fprintf(stderr, "\r%-24.24s [%-*.*s] %3.0f%%", stage, width, (int)(fraction * width), full,
            100 * fraction);
}

static void hear_progress(void *user, const char *stage, double fraction)
{
    (void)user;
    draw_progress(stage, fraction);
}

bool show_progress(cdpp_options *options)
{
    if (!isatty(STDERR_FILENO))
        return true;
    next_drawing = seconds_now() + 0.25; /* quick work shows no bar */
    return succeeded(cdpp_options_set_progress(options, hear_progress, NULL));
}

void narrow_progress(double from, double to)
{
    bar_from = from;
    bar_to = to;
}

void clear_progress(void)
{
    if (atomic_exchange(&bar_is_drawn, false))
        fputs("\r" BLANK_BAR "\r", stderr);
}

/* Only write() is safe here. Nothing can be done if it fails. */
void tell_interrupted(void)
{
    static const char text[] = "\r" BLANK_BAR "\rcdpp: interrupted\n";
    size_t skipped = bar_is_drawn ? 0 : sizeof BLANK_BAR + 1;
    ssize_t written = write(STDERR_FILENO, text + skipped, sizeof text - 1 - skipped);
    (void)written;
}
