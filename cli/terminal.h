/* Standard error: messages, and the progress bar. */
#ifndef CLI_TERMINAL_H
#define CLI_TERMINAL_H

#include "base/message.h"

/* Prints "cdpp: ", then the kind, such as "warning: ", and the message. */
void tell(const char *kind, const char *message);

/* Gives the options a bar, if standard error is a terminal. */
bool show_progress(cdpp_options *options);
void clear_progress(void);

/* Moves that bar, if there is one, for work that the program counts itself. */
void draw_progress(const char *stage, double fraction);

/* From now on, the library's progress fills the bar between these fractions. */
void narrow_progress(double from, double to);

/* Clears the bar, and says that the program was interrupted. It is safe in a signal handler. */
void tell_interrupted(void);

/* Seconds on a clock that never steps. */
double seconds_now(void);

#endif
