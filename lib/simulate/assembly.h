/* Putting a replicator together: which windows are cut, and into what. */
#ifndef DPP_SIMULATE_ASSEMBLY_H
#define DPP_SIMULATE_ASSEMBLY_H

#include "pattern/groups.h"
#include "simulate/replicator.h"

/* The samplers that the replicator must free. */
struct holding {
    struct holding *next;
    struct sampler *sampler;
    bool settled; /* halving it has been tried */
};

/* The replicator, while it grows. */
struct assembly {
    struct replicator *replicator;
    const struct model *model;
    const struct job *job;
    struct pattern *data;
    size_t data_room, sampler_room, samplers_made;
};

/* About how many operations it takes to draw a pattern and summarise it. */
double dpp_simulation_work(const struct sampler *sampler);

/* Adds the patterns and their samplers under the assembly's model, cut if their windows are large
 * or sparse. */
cdpp_status dpp_assembly_add(struct assembly *a, struct patterns patterns);

/* The same for the two halves of a group's window. */
cdpp_status dpp_assembly_add_halves(struct assembly *a, struct patterns patterns,
                                    const struct group *group);

/* Halves the costliest tiles until the replicator's work is within its budget, or that stops
 * paying. */
cdpp_status dpp_assembly_meet_budget(struct assembly *a);

#endif
