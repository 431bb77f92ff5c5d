/* The library's conclusions, as the page shows them. */
#ifndef CLI_DRAW_FINDINGS_H
#define CLI_DRAW_FINDINGS_H

#include "draw/portrait.h"

/* The page's lead, and its remarks on repulsion and on the fit. `envelope` may be NULL. */
void add_findings(struct page *page, const struct subject *subject, const cdpp_envelope *envelope);

#endif
