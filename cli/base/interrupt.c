#include "base/interrupt.h"

#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>
#include <unistd.h>

enum {
    HELD = 1,
    INTERRUPTED = 2
};

/* The handler may run on any thread, so a signal mask would not hold it off. */
static atomic_int state;

static void (*say_farewell)(void);

/* A shell stops its loop only for a child that the signal ended. The handler has been reset. The
 * first process of a container outlives that signal, and exits as a shell would report it. */
static void end(void)
{
    say_farewell();
    raise(SIGINT);
    _exit(128 + SIGINT);
}

static void hear_interrupt(int number)
{
    (void)number;
    if (!(atomic_fetch_or(&state, INTERRUPTED) & HELD))
        end();
}

/* A shell ignores the signal on behalf of its background jobs, and that must stand. */
void catch_interrupts(void (*farewell)(void))
{
    struct sigaction old, action = {.sa_handler = hear_interrupt,
                                    .sa_flags = (int)(SA_RESETHAND | SA_NODEFER | SA_RESTART)};
    say_farewell = farewell;
    sigemptyset(&action.sa_mask);
    if (sigaction(SIGINT, NULL, &old) == 0 && old.sa_handler != SIG_IGN)
        sigaction(SIGINT, &action, NULL);
}

void hold_interrupts(void)
{
    while (atomic_fetch_or(&state, HELD) & INTERRUPTED)
        pause(); /* another thread is ending the program */
}

void release_interrupts(void)
{
    if (atomic_fetch_and(&state, ~HELD) & INTERRUPTED)
        end();
}
