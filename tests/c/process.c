/* The library inside a process that has threads, forks, or is short of address space. */

#define _POSIX_C_SOURCE 200809L

#include "check.h"

#include <pthread.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { N = 600, SIDE = 220, CALLERS = 8, REFUSED = 42 };

static double *p;

static mfpt_status dense_call(void) {
    double *m = malloc(N * N * sizeof *m);
    mfpt_options options = default_options();
    options.threads = 3;
    const mfpt_status status =
        m != NULL ? mfpt_matrix_f64(MFPT_ROW_MAJOR, N, p, N, m, N, &options) : MFPT_ERROR_MEMORY;
    CHECK(status != MFPT_OK || are_cycle_times(N, m));
    free(m);
    return status;
}

static mfpt_status procedure_call(void) {
    static double m[N * N];
    return mfpt_proc1_f64(MFPT_ROW_MAJOR, N, p, N, m, N, NULL);
}

/* The walk on a torus spends the same time in every state. */
static mfpt_status sparse_call(void) {
    enum { STATES = SIDE * SIDE };
    static size_t starts[STATES + 1], indices[3 * STATES];
    static double values[3 * STATES], shares[STATES];
    for (size_t i = 0; i < STATES; i++) {
        starts[i + 1] = 3 * i + 3;
        indices[3 * i] = (i + 1) % STATES, values[3 * i] = 0.5;
        indices[3 * i + 1] = (i + SIDE) % STATES, values[3 * i + 1] = 0.25;
        indices[3 * i + 2] = (i + STATES - SIDE) % STATES, values[3 * i + 2] = 0.25;
    }
    mfpt_chain *chain;
    mfpt_status status =
        mfpt_chain_sparse_f64(MFPT_ROW_MAJOR, STATES, starts, indices, values, NULL, &chain);
    if (status == MFPT_OK) {
        status = mfpt_chain_stationary_f64(chain, MFPT_ROW_MAJOR, 1, shares, STATES);
    }
    CHECK(status != MFPT_OK || has_digits(shares[999], 1.0 / STATES, 13.5));
    mfpt_chain_free(chain);
    return status;
}

/* Runs `call` in a child with at most `megabytes` of address space (0 for no cap), and tells
 * whether it succeeded. Anything but that or an error about memory fails the test. */
static int succeeds_in_child(mfpt_status (*call)(void), rlim_t megabytes) {
    const pid_t child = fork();
    if (child == 0) {
        const struct rlimit cap = {megabytes << 20, megabytes << 20};
        alarm(120);
        CHECK(megabytes == 0 || setrlimit(RLIMIT_AS, &cap) == 0);
        const mfpt_status status = call();
        _exit(status == MFPT_OK ? 0 : status == MFPT_ERROR_MEMORY ? REFUSED : 1);
    }
    int status;
    CHECK(waitpid(child, &status, 0) == child);
    if (!WIFEXITED(status) || (WEXITSTATUS(status) != 0 && WEXITSTATUS(status) != REFUSED)) {
        fprintf(stderr, "with %lu MB the child ended with status %d\n", (unsigned long)megabytes,
                status);
        exit(EXIT_FAILURE);
    }
    return WEXITSTATUS(status) == 0;
}

static void under_every_cap(mfpt_status (*call)(void)) {
    int successes = 0, refusals = 0;
    for (rlim_t megabytes = 32; megabytes < 4000; megabytes += 1 + megabytes / 16) {
        ++*(succeeds_in_child(call, megabytes) ? &successes : &refusals);
    }
    CHECK(successes > 0 && refusals > 0);
}

/* Each thread must keep its own message. */
static void *caller(void *layout) {
    char expected[32];
    double m[1];
    sprintf(expected, "layout is %d.", *(int *)layout);
    for (int round = 0; round < 5; round++) {
        OK(dense_call());
        GIVES(mfpt_matrix_f64(*(int *)layout, 1, p, 1, m, 1, NULL), MFPT_ERROR_ARGUMENT, expected);
    }
    return NULL;
}

int main(void) {
    p = cycle(N);
    /* First, while this process has reserved nothing that its children would inherit. */
    under_every_cap(dense_call);
    under_every_cap(procedure_call);
    under_every_cap(sparse_call);

    OK(dense_call());
    OK(sparse_call());
    CHECK(succeeds_in_child(dense_call, 0) && succeeds_in_child(sparse_call, 0));

    pthread_t threads[CALLERS];
    int layouts[CALLERS];
    for (int k = 0; k < CALLERS; k++) {
        layouts[k] = k;
        CHECK(pthread_create(&threads[k], NULL, caller, &layouts[k]) == 0);
    }
    for (int k = 0; k < CALLERS; k++) {
        CHECK(pthread_join(threads[k], NULL) == 0);
    }

    CHECK(setenv("MFPT_NUM_THREADS", "many", 1) == 0);
    GIVES(procedure_call(), MFPT_ERROR_ARGUMENT, "MFPT_NUM_THREADS");
    free(p);
    return 0;
}
