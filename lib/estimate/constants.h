/* The constants that shape an estimate. Where one comes from an experiment on simulated data, the
 * script is in tests/calibration. */
#ifndef DPP_ESTIMATE_CONSTANTS_H
#define DPP_ESTIMATE_CONSTANTS_H

#include "process/discretisation.h"

/* The mixture of balls */

enum {
    DPP_BALLS = 16
};

/* In local units, where a ball of volume 1 and height 1 holds the whole intensity. Their radii are
 * 4 to 6% apart near there, because 6% in intensity costs a very regular pattern of 150 points two
 * nats, and 10 to 40% apart elsewhere. The widest are for weak repulsion at short range. */
static const double ball_volumes[DPP_BALLS] = {0.36, 0.64, 0.81, 0.92,          1,   1.09,
                                               1.21, 1.56, 1.96, 2.56,          3.6, 4.84,
                                               6.76, 11,   20,   DPP_TOP_VOLUME};

/* How much a step in s costs. From 2 to 10, fits to smooth spectra change by under 0.1 nats, and a
 * fit to one pattern of the sharpest loses 0.7 (constants.py). */
static const double smoothing = 4;

/* Some background must stay, or one close pair in new data would have no probability. This much
 * bounds the cost of such a pair at about 11 nats, and costs a million points about 10. */
static const double least_background = 1e-5;

/* Holds the weights' sum within a few parts in 10,000 of 1, so that the model expects as many
 * points as it saw. Left free, the likelihood of points too regular for any DPP would trade the
 * count for their spacing. */
static const double count_stiffness = 1e4;

/* A search starts near a Gaussian kernel with this s(0), over this background: far from the cap,
 * where the likelihood is sharp, and from Poisson, where its gradient is zero. */
static const double starting_level = 0.6, starting_background = 0.02;

/* A fit is as repulsive as a DPP can be if s(0) is at its cap and the strength is above this. A
 * Gaussian kernel at the cap has 0.5 in the plane, and a single ball 1. */
static const double most_repulsive_strength = 0.8;

/* Maps. Their priors are on strains: relative changes of length, in root mean square. */

/* A linear or conformal map. With this spread a ratio of 2 between two spacings is one standard
 * deviation, and so is a factor of 2.7 in intensity. */
static const double usual_strain = 0.5;

/* A smooth map's variances are chosen by the evidence, from these spreads, and from these factors
 * by which a mode's variance falls with each degree. */
static const double strain_spreads[] = {0.002, 0.01, 0.02, 0.04, 0.08, 0.16, 0.3, 0.5};
static const double degree_decays[] = {0.05, 0.15, 0.35, 0.6, 0.85};

/* The evidence is only a second-order guess, so a choice changes only for this gain in nats, and a
 * search that has converged goes on only for that. Otherwise it would wander between equals. */
static const double least_improvement = 0.1, worthwhile_prior = 0.5;

/* The search */

/* It stops once a step would gain less than this many nats, plus the second for each point. A
 * smooth map has many variables that the data hardly fix, and settles for less. */
static const double nats_in_all = 0.005, nats_per_point = 5e-6;
static const double smooth_nats_in_all = 0.1, smooth_nats_per_point = 2e-4;

/* A map is held back by its bound if it could gain this many nats beyond it, plus the second for
 * each point. That is what an intensity loses by being about 15% off everywhere. */
static const double withheld_in_all = 2, withheld_per_point = 0.01;

/* A tiling for every spectrum cuts beyond this ball, outside which a mixture's s is under 0.28.
 * With the bound on s taken at this fraction, the level at which a fit cuts gives that ball. */
static const double roaming_volume = 2.56, roaming_fraction = 0.89;

/* Its nodes are never coarse for up to so many points. More keep a profile near its maximum, and
 * take coarse nodes where a fit would. */
static const double most_roaming_points = 500;

/* A whole pattern costs the cube of its points. Patterns that cannot share their nodes are left
 * whole up to this load, which is ten of the largest, and beyond it are tiled as one large pattern
 * is. It depends on the data alone, so that the likelihoods of different models stay comparable. */
static const double most_whole_load = 4000;

/* Large data are first fitted on about this many of their points, and then on eight times more. A
 * smooth map needs more tiles than it has modes. */
static const double first_stage_points = 2000, smooth_first_stage_points = 4000;

/* The nodes are made again once the map has stretched some length by the leeway. That is less where
 * s(0) is above this level, since an error in an eigenvalue near 1 costs far more. */
static const double usual_leeway = 1.35, sharp_leeway = 1.17, sharp_level = 0.8;

/* Nodes that just resolve the cut alias once they are stretched, and that error pulls a linear map
 * back to where they were made. With so many times more, a true ratio of 3 is no longer found as 2
 * (tests/estimate/family.c). A bend gains nothing in prediction from more nodes. */
static const double stretching_nodes = 1.6;

/* They are also made again once the tail is higher by this factor than they were made for. */
static const double stale_tail = 1.3;

/* For a family, the cut rises until s is this low, or the nodes meet this order. That doubles the
 * time of a fit to 100 points, and makes its likelihood ten times more exact. */
static const double family_level = 0.04, family_order = 600;

/* Where a family's s ends abruptly, the cut is this many times further out. */
static const double edge_room = 1.08;

#endif
