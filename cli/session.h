/* One run of a command: its arguments, and what it has loaded. main() frees all of it. */
#ifndef CLI_SESSION_H
#define CLI_SESSION_H

#include "arguments.h"

#include "read/points.h"

#include <jansson.h>

struct session {
    struct arguments arguments;
    cdpp_options *options; /* with the threads, memory limit, seed, simulations and bar */
    cdpp_likelihood_fit *model;
    cdpp_correlation_fit *correlation;
    cdpp_window *window; /* the one that load_window() read */
    cdpp_dataset *dataset;
    cdpp_dataset *given;    /* the one pattern that load_given() read; or NULL */
    json_t *pattern_names;  /* a string for each pattern of the dataset */
    json_t *pattern_groups; /* for each, its string in --group-column, or null */
    char *axis_names[3];    /* the first file's coordinate columns, such as "x (m)"; or NULL */
    json_t *warnings;       /* a string for each that has been printed */
};

#define CRS_HELP                                                                                   \
    "convert points and windows to this coordinate system: a code such as EPSG:32632, or a "       \
    "file that states one; none takes all coordinates as they stand"

/* --window, --columns, --pattern-column, --where, --duplicates, --outside and how to read text. */
extern const struct flag pattern_flags[];

/* --given and --given-window */
extern const struct flag given_flags[];

/* Sets the options from common_flags, and from --seed and --simulations where a command has them.
 */
bool session_start(struct session *session);
void session_free(struct session *session);

/* Makes the library's warnings, of a new fit or a draw, the user's. */
bool pass_on_warnings(const struct session *session);

/* Loads `model` from the first operand. */
bool load_model(struct session *session);

bool is_gibbs(const cdpp_likelihood_fit *model);

/* Warns if the model was fitted in several windows and no --window is given. */
void warn_of_first_window(const struct session *session);

/* Makes `correlation` from the model, with --gamma where a command has it. */
bool load_correlation(struct session *session);

/* Loads `window` from --window, and leaves it NULL if that was not given. */
bool load_window(struct session *session);

/* Loads `dataset` from the operands, starting with number `first`. Without --window the patterns
 * are in the model's window; without a model either, in a box estimated from their points,
 * or one for each plot if they lie apart. */
bool load_patterns(struct session *session, size_t first);

/* After load_model(): loads `given` from given_flags, and leaves it NULL without them. */
bool load_given(struct session *session);

/* What the flags say of how to read a file of points. */
bool describe_points(const struct arguments *arguments, struct point_request *request);

/* The values of --nodata for the raster of that name, or for a mask if it is NULL. */
bool describe_no_data(const struct arguments *arguments, const char *name, struct no_data *no_data);

#endif
