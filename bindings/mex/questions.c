/* The questions on a chain. */

#include "commands.h"

void run_matrix(mxArray *out[], const mxArray *p, const mxArray *settings) {
    size_t rows = order_of(p), columns = rows;
    mfpt_question question = MFPT_QUESTION_MATRIX;
    mfpt_selection selection = {0};
    selection.size = sizeof selection;
    selection.rows = states_setting(settings, "Rows", &selection.row_count);
    selection.columns = states_setting(settings, "Columns", &selection.column_count);
    selection.start = vector_setting(settings, "Start", &selection.start_count);
    if (selection.columns != NULL) {
        question = MFPT_QUESTION_COLUMNS;
        columns = selection.column_count;
    }
    if (selection.rows != NULL || selection.start != NULL) {
        question = MFPT_QUESTION_ROWS;
        rows = selection.rows != NULL ? selection.row_count : 1;
    }
    host_check(mfpt_check_result(question, rows, columns, mxGetElementSize(p)));
    hold_chain(p, settings);
    out[0] = host_result(question, rows, columns, mxGetClassID(p));
    IN_PRECISION_OF(p, mfpt_chain_select, held_chain, &selection, MFPT_COL_MAJOR, mxGetData(out[0]),
                    rows);
}

/* The entries of a result that may not be wanted. */
static void *entries_of(mxArray *result) { return result != NULL ? mxGetData(result) : NULL; }

static size_t rows_for(const mfpt_passage *passage, const mxArray *p) {
    return passage->from != NULL || passage->start != NULL ? 1 : mxGetM(p);
}

static size_t sets_in(const mfpt_passage *passage) {
    return passage->set_sizes != NULL ? passage->set_count : 1;
}

void run_to(mxArray *out[], const mxArray *p, const mxArray *settings) {
    mfpt_rewards rewards;
    const mfpt_passage passage = passage_from(settings, &rewards);
    int k;
    hold_chain(p, settings);
    for (k = 0; k < (number_setting(settings, "Variance") != 0 ? 2 : 1); k++) {
        out[k] = host_result(MFPT_QUESTION_SETS, rows_for(&passage, p), sets_in(&passage),
                             mxGetClassID(p));
    }
    IN_PRECISION_OF(p, mfpt_chain_to, held_chain, &passage, mxGetData(out[0]), entries_of(out[1]));
}

void run_hitprob(mxArray *out[], const mxArray *p, const mxArray *settings) {
    const mfpt_passage passage = passage_from(settings, NULL);
    hold_chain(p, settings);
    out[0] =
        host_result(MFPT_QUESTION_SETS, rows_for(&passage, p), sets_in(&passage), mxGetClassID(p));
    IN_PRECISION_OF(p, mfpt_chain_fates, held_chain, &passage, mxGetData(out[0]));
}

void run_sets(mxArray *out[], const mxArray *p, const mxArray *settings) {
    const mfpt_passage passage = passage_from(settings, NULL);
    const size_t sets = sets_in(&passage);
    hold_chain(p, settings);
    out[0] = host_result(MFPT_QUESTION_OTHER, sets, sets, mxGetClassID(p));
    IN_PRECISION_OF(p, mfpt_chain_between_sets, held_chain, &passage, MFPT_COL_MAJOR,
                    mxGetData(out[0]), sets);
}

void run_visits(mxArray *out[], const mxArray *p, const mxArray *settings) {
    const mfpt_passage passage = passage_from(settings, NULL);
    const size_t rows = rows_for(&passage, p);
    hold_chain(p, settings);
    out[0] = host_result(MFPT_QUESTION_VISITS, rows, mxGetM(p), mxGetClassID(p));
    IN_PRECISION_OF(p, mfpt_chain_visits, held_chain, &passage, MFPT_COL_MAJOR, mxGetData(out[0]),
                    rows);
}

void run_cdf(mxArray *out[], const mxArray *p, const mxArray *settings) {
    const mfpt_passage passage = passage_from(settings, NULL);
    const size_t rows = rows_for(&passage, p);
    size_t count;
    const double *times = vector_setting(settings, "Points", &count);
    int k;
    hold_chain(p, settings);
    for (k = 0; k < 3 && k < number_setting(settings, "Results"); k++) {
        out[k] = host_result(MFPT_QUESTION_DISTRIBUTION, rows, count, mxGetClassID(p));
    }
    IN_PRECISION_OF(p, mfpt_chain_cdf, held_chain, &passage, times, count, MFPT_COL_MAJOR,
                    entries_of(out[0]), entries_of(out[1]), entries_of(out[2]), rows);
}

void run_quantile(mxArray *out[], const mxArray *p, const mxArray *settings) {
    const mfpt_passage passage = passage_from(settings, NULL);
    const size_t rows = rows_for(&passage, p);
    size_t count;
    const double *probabilities = vector_setting(settings, "Points", &count);
    hold_chain(p, settings);
    out[0] = host_result(MFPT_QUESTION_DISTRIBUTION, rows, count, mxGetClassID(p));
    IN_PRECISION_OF(p, mfpt_chain_quantile, held_chain, &passage, probabilities, count,
                    MFPT_COL_MAJOR, mxGetData(out[0]), rows);
}

void run_transient(mxArray *out[], const mxArray *p, const mxArray *settings) {
    const mfpt_passage start = passage_from(settings, NULL);
    size_t count;
    const double *times = vector_setting(settings, "Points", &count);
    hold_chain(p, settings);
    out[0] = host_result(MFPT_QUESTION_TRANSIENT, count, mxGetM(p), mxGetClassID(p));
    IN_PRECISION_OF(p, mfpt_chain_transient, held_chain, &start, times, count, MFPT_COL_MAJOR,
                    mxGetData(out[0]), count);
}

void run_stationary(mxArray *out[], const mxArray *p, const mxArray *settings) {
    const mfpt_passage start = passage_from(settings, NULL);
    size_t classes = 0;
    hold_chain(p, settings);
    if (start.from != NULL || start.start != NULL) {
        out[0] = host_result(MFPT_QUESTION_STATIONARY, 1, mxGetM(p), mxGetClassID(p));
        IN_PRECISION_OF(p, mfpt_chain_stationary_from, held_chain, &start, mxGetData(out[0]));
        return;
    }
    host_check(mfpt_chain_closed_classes(held_chain, &classes));
    out[0] = host_result(MFPT_QUESTION_STATIONARY, classes, mxGetM(p), mxGetClassID(p));
    IN_PRECISION_OF(p, mfpt_chain_stationary, held_chain, MFPT_COL_MAJOR, classes,
                    mxGetData(out[0]), classes);
}

void run_kemeny(mxArray *out[], const mxArray *p, const mxArray *settings) {
    hold_chain(p, settings);
    out[0] = host_result(MFPT_QUESTION_OTHER, 1, 1, mxGetClassID(p));
    IN_PRECISION_OF(p, mfpt_chain_kemeny, held_chain, mxGetData(out[0]));
}

void run_classes(mxArray *out[], const mxArray *p, const mxArray *settings) {
    const size_t n = order_of(p);
    size_t *class_of = mxCalloc(n, sizeof *class_of), count = 0, k;
    int *is_closed = mxCalloc(n, sizeof *is_closed);
    double *numbers;
    mxLogical *flags;
    hold_chain(p, settings);
    host_check(mfpt_chain_classes(held_chain, class_of, is_closed, &count));
    out[0] = host_result(MFPT_QUESTION_OTHER, n, 1, mxDOUBLE_CLASS);
    out[1] = mxCreateLogicalMatrix((mwSize)count, 1);
    numbers = mxGetData(out[0]);
    flags = mxGetLogicals(out[1]);
    for (k = 0; k < n; k++) {
        numbers[k] = (double)class_of[k];
    }
    for (k = 0; k < count; k++) {
        flags[k] = is_closed[k] != 0;
    }
}

/* `parts` is a sparse matrix of doubles, with the parts side by side. */
void run_interval(mxArray *out[], const mxArray *parts, const mxArray *settings) {
    mfpt_rewards rewards;
    const mfpt_passage passage = passage_from(settings, &rewards);
    const mfpt_options options = options_from(settings);
    mfpt_parts counts = {0};
    mfpt_estimate found = {0};
    counts.size = sizeof counts;
    counts.n = mxGetM(parts);
    counts.count = (size_t)number_setting(settings, "Parts");
    counts.layout = MFPT_COL_MAJOR;
    counts.values = mxGetData(parts);
    pattern_of(parts, &counts.starts, &counts.indices);
    host_check(mfpt_interval(&counts, &passage, (mfpt_quantity)number_setting(settings, "Of"),
                             number_setting(settings, "Level"), &options, &found));
    out[0] = mxCreateDoubleScalar(found.estimate);
    out[1] = mxCreateDoubleScalar(found.lower);
    out[2] = mxCreateDoubleScalar(found.upper);
    out[3] = mxCreateDoubleScalar(found.standard_error);
}
