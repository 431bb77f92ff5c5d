#include "window/quadrats.h"

/* Takes at each step the half that holds `point`, or if that is NULL the one that `cell` names. */
static size_t descend(const cdpp_window *window, size_t halvings, const double *point, size_t cell,
                      double *centre)
{
    double sides[3] = {0};
    for (size_t k = 0; k < window->dimension; k++) {
        sides[k] = window_side(window, k);
        centre[k] = window->lower[k] + sides[k] / 2;
    }
    while (halvings-- > 0) {
        size_t k = sides[1] > sides[0], bit = (size_t)1 << halvings;
        k = sides[2] > sides[k] ? 2 : k;
        cell |= point && point[k] >= centre[k] ? bit : 0;
        sides[k] /= 2;
        centre[k] += cell & bit ? sides[k] / 2 : -sides[k] / 2;
    }
    return cell;
}

size_t dpp_quadrat_of(const cdpp_window *window, size_t halvings, const double *point)
{
    return descend(window, halvings, point, 0, (double[3]){0});
}

void dpp_quadrat_centre(const cdpp_window *window, size_t halvings, size_t cell, double *centre)
{
    descend(window, halvings, NULL, cell, centre);
}
