/* The gateway's commands. `subject` is a matrix or a name, and the struct `settings` may be NULL.
 */

#ifndef MFPT_COMMANDS_H
#define MFPT_COMMANDS_H

#include "arguments.h"

/* Calls the twin of `function` that suits the precision of `matrix`. */
#define IN_PRECISION_OF(matrix, function, ...) \
    host_check(mxIsSingle(matrix) ? function##_f32(__VA_ARGS__) : function##_f64(__VA_ARGS__))

enum { MOST_RESULTS = 6 };

typedef void command(mxArray *out[], const mxArray *subject, const mxArray *settings);

/* questions.c */
command run_matrix, run_to, run_hitprob, run_sets, run_visits, run_cdf, run_quantile, run_transient,
    run_stationary, run_kemeny, run_classes, run_interval;

/* transitions.c */
command run_flux, run_sensitivity;

/* paper.c */
command run_procedure, run_testproblem, run_residuals, run_compare;

/* counts.c */
command run_counts;

/* read.c */
command run_read;

/* Fails on an error `status`, and otherwise keeps each warning of held_table. */
void heed_table(mfpt_status status);

/* The matrix of held_table, and cell arrays of its names and of its parts. */
mxArray *table_matrix(void);
mxArray *table_names(void);
mxArray *table_parts(void);

/* report.c */
command run_report, run_words;

#endif
