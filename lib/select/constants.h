/* The constants of model selection. Scores and costs are in nats, over all the patterns.
 * tests/calibration/selection.py measures the rates that are quoted, on simulated data. */
#ifndef DPP_SELECT_CONSTANTS_H
#define DPP_SELECT_CONSTANTS_H

/* The cost of interaction: about one Poisson pattern in twenty gains so much. The other costs stand
 * in the tables of rules.c. */
#define INTERACTION_COST 2.5

/* Screens, which spare the fit of a candidate that could hardly win */

/* The lack of close pairs, at its clearest scale, must be worth this much. A fit gains about twice
 * what one scale shows, so below this it would seldom pay the cost of interaction. */
static const double least_pair_gain = 0.7;

/* A smooth trend through one clustered pattern is believed only with this many points for each of
 * its effective parameters. With fewer, its bumps are the clusters themselves. */
static const double least_points_per_df = 8;

/* The even model is not fitted once a trend leads by the first of these, and the second for each
 * point. No repulsion is worth so much more without the trend than with it. */
static const double clear_lead = 10, clear_lead_per_point = 0.05;

/* For a map that bends, repulsion must be worth this much for each point. At less, a map and a
 * thinning are alike. */
static const double least_gain_per_point = 0.02;

/* A map changes the spacing as well as the counts, and so shows more clearly than its trend. It is
 * tried from this evidence for the trend. */
static const double least_trend_evidence = -1.5;

/* A linear map is tried once the directions of pairs show this gain, which is about half of what
 * its likelihood would. One even pattern in five passes. */
static const double least_direction_gain = 0.6;

/* Rough scores that are this close are settled by finishing both. */
static const double near_tie = 2;

/* The paper's model needs so many replicates, of at most so many points. */
enum {
    LEAST_RKHS_PATTERNS = 4,
    LARGEST_RKHS_PATTERN = 400
};

/* It has far more to learn than the others. From s patterns it loses about this much a point, times
 * (10 / s) to this power, as docs/methods/accuracy.md shows; it is tuned only where misfit offers
 * more. */
static const double rkhs_handicap = 0.03, rkhs_learning_rate = 0.3;

/* Warnings */

/* An excess of pairs counts as clustering at this many standard deviations, which independent
 * points reach less than once in a hundred, and at this fraction of what is expected, so that huge
 * data do not warn of a trifle. */
static const double cluster_deviations = 3, cluster_excess = 0.05;

/* A lack of pairs counts as too regular at this many Poisson standard deviations, and at this
 * fraction of the least that a DPP expects. The most repulsive DPP's counts vary less than that. */
static const double regular_deviations = 2.5, regular_lack = 0.05;

/* A misfit is this many standard deviations, and offers this much log-likelihood a point. */
static const double misfit_deviations = 3.5, misfit_gain = 0.005;

#endif
