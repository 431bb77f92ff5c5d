/* What is concluded from a fit and from each test. Each function fills an empty list, and reads the
 * handle, which is otherwise complete, through the public API. */
#ifndef DPP_WORDS_VERDICTS_H
#define DPP_WORDS_VERDICTS_H

#include "words/conclusions.h"

#include <cdpp/cdpp.h>

/* The customary level, at which every test is read. */
#define DPP_LEVEL 0.05

void dpp_word_fit(const cdpp_likelihood_fit *fit, cdpp_conclusions *list);

/* Copies `finding` to `text`, and adds a doubt if it rests on a trend that may be chance. */
void dpp_word_finding(const cdpp_likelihood_fit *fit, const char *finding, char *text, size_t size);

void dpp_word_inference(const cdpp_inference *inference, const cdpp_likelihood_fit *fit,
                        cdpp_conclusions *list);

/* `too_regular`: the model is a DPP, and the data have fewer close pairs than it gives. */
void dpp_word_envelope(const cdpp_envelope *envelope, bool was_fitted, bool too_regular,
                       cdpp_conclusions *list);

/* `most_regular` names the group with the fewest close pairs. */
void dpp_word_comparison(const cdpp_comparison *comparison, size_t left_out,
                         const char *most_regular, cdpp_conclusions *list);

#endif
