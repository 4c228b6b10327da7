/* Assertions for the C and C++ tests. A failure ends the program. */

#ifndef CHECK_H
#define CHECK_H

#include <math.h>
#include <mfpt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static inline void check_at(int holds, const char *file, int line, const char *claim) {
    if (!holds) {
        fprintf(stderr, "%s:%d: failed: %s\nlast message: %s\n", file, line, claim,
                mfpt_last_error());
        exit(EXIT_FAILURE);
    }
}

#define CHECK(claim) check_at(claim, __FILE__, __LINE__, #claim)
#define OK(call) CHECK((call) == MFPT_OK && *mfpt_last_error() == '\0')
#define GIVES(call, status, words) \
    CHECK((call) == (status) && strstr(mfpt_last_error(), words) != NULL)

static inline int has_digits(double got, double want, double digits) {
    return got == want || fabs((got - want) / want) <= pow(10, -digits);
}

#define DOUBLE_IS(got, want) CHECK(has_digits(got, want, 13.5))
#define SINGLE_IS(got, want) CHECK(has_digits(got, want, 5.5))

#ifndef __cplusplus
static inline mfpt_options default_options(void) {
    mfpt_options options = {0};
    options.size = sizeof options;
    return options;
}

/* A lazy walk round a one-way cycle, by rows. The time from i to j is twice the distance. */
static inline double *cycle(size_t n) {
    double *p = calloc(n * n, sizeof *p);
    CHECK(p != NULL);
    for (size_t i = 0; i < n; i++) {
        p[i * n + i] = p[i * n + (i + 1) % n] = 0.5;
    }
    return p;
}

static inline int are_cycle_times(size_t n, const double *m) {
    for (size_t at = 0; at < n * n; at++) {
        const size_t distance = (n + at % n - at / n) % n;
        if (!has_digits(m[at], distance > 0 ? 2.0 * (double)distance : (double)n, 13.5)) {
            return 0;
        }
    }
    return 1;
}
#endif

#endif
