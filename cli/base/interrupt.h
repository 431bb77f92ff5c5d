/* Ctrl-C. It ends the program wherever that is, since a reader, Cairo or one call of LAPACK can
 * take seconds and cannot be asked to stop. Only a file that is half written makes it wait. */
#ifndef CLI_BASE_INTERRUPT_H
#define CLI_BASE_INTERRUPT_H

/* Makes Ctrl-C call `farewell`, which must be safe in a signal handler, and then end the program by
 * its signal. A second Ctrl-C waits for nothing. */
void catch_interrupts(void (*farewell)(void));

/* An interrupt that comes between these two takes effect in the second. They do not nest. */
void hold_interrupts(void);
void release_interrupts(void);

#endif
