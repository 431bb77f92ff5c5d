/* A stopwatch that also counts the library's matrix arithmetic. */
#ifndef BENCH_METER_H
#define BENCH_METER_H

/* Seconds on a clock that never steps back. */
double meter_now(void);

void meter_start(void);

/* Prints what has been spent since meter_start, as lines of a name and a value. */
void meter_report(void);

#endif
