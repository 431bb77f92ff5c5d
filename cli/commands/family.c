#include "commands/commands.h"
#include "describe.h"
#include "destination.h"

#include "base/words.h"

#include <math.h>

static const struct flag flags[] = {
    {"intensity", "RHO", .help = "the points per unit of length, area or volume"},
    {"alpha", "A", .help = "the range of the repulsion"},
    {"shape", "NU", .help = "nu, or the sigma of bessel; gauss has none"},
    {"window", "WINDOW",
     .help = "x0,x1[,y0,y1[,z0,z1]], circle:X,Y,R, or a file of WKT, GeoJSON or vertices, a "
             "shapefile, a GeoPackage or a mask"},
    {"crs", "SYSTEM", .help = CRS_HELP},
    {"decimal", "point|comma", .help = "the decimal mark of a WINDOW's table"},
    {"encoding", "NAME", .help = "the encoding of a WINDOW that is not Unicode"},
    {"output", "MODEL", "save the model in this file", .letter = 'o'},
    {0}};

static bool run(struct session *session)
{
    const struct arguments *arguments = &session->arguments;
    const char *name = arguments->operands[0];
    int family = find_choice(FAMILY_NAMES, name);
    if (family < 0)
        return misuse("the family is one of " FAMILY_NAMES ", and not \"%s\"", name);
    if ((family != CDPP_FAMILY_GAUSS) != (flag_text(arguments, "shape") != NULL))
        return misuse("the %s family %s --shape", name, family ? "needs" : "takes no");

    double intensity = 0, alpha = 0, shape = 0;
    return flag_required(arguments, "intensity") && flag_required(arguments, "alpha") &&
           flag_required(arguments, "window") && flag_number(arguments, "intensity", &intensity) &&
           flag_number(arguments, "alpha", &alpha) && flag_number(arguments, "shape", &shape) &&
           load_window(session) &&
           succeeded(cdpp_likelihood_fit_create_family((cdpp_family)family, intensity, alpha, shape,
                                                       session->window, &session->model)) &&
           save_model(session) &&
           (saves_to_standard_output(arguments) ||
            (load_correlation(session) && print_model(session, NAN)));
}

const struct command family_command = {
    .name = "family",
    .usage = "NAME --intensity RHO --alpha A --window WINDOW -o MODEL",
    .summary = "build a model from a parametric family",
    .description = "Builds a stationary DPP from given parameters, which follow spatstat's "
                   "conventions. NAME is gauss, matern, cauchy, bessel or powerexp. Parameters for "
                   "which no DPP exists are refused, with the largest valid alpha.",
    .least_operands = 1,
    .most_operands = 1,
    .flags = {flags, description_flags},
    .run = run,
};
