#include "arguments.h"

#include <stdio.h>

const mxArray *setting(const mxArray *settings, const char *name) {
    return settings != NULL && mxIsStruct(settings) ? mxGetField(settings, 0, name) : NULL;
}

double number_setting(const mxArray *settings, const char *name) {
    const mxArray *value = setting(settings, name);
    return value != NULL && !mxIsEmpty(value) ? mxGetScalar(value) : 0;
}

const char *text_setting(const mxArray *settings, const char *name) {
    const mxArray *value = setting(settings, name);
    return value != NULL ? host_text(value) : NULL;
}

const double *vector_setting(const mxArray *settings, const char *name, size_t *count) {
    static const double nothing = 0;
    const mxArray *value = setting(settings, name);
    *count = value != NULL ? mxGetNumberOfElements(value) : 0;
    if (value == NULL) {
        return NULL;
    }
    return *count > 0 ? mxGetData(value) : &nothing;
}

const size_t *states_setting(const mxArray *settings, const char *name, size_t *count) {
    const double *numbers = vector_setting(settings, name, count);
    size_t *states = numbers != NULL ? mxCalloc(*count + 1, sizeof *states) : NULL;
    size_t k;
    for (k = 0; k < *count; k++) {
        states[k] = (size_t)numbers[k];
    }
    return states;
}

mfpt_options options_from(const mxArray *settings) {
    mfpt_options options = {0};
    options.size = sizeof options;
    options.kind = (mfpt_kind)number_setting(settings, "Kind");
    options.diagonal = (mfpt_diagonal)number_setting(settings, "Diagonal");
    options.precision = (size_t)number_setting(settings, "Precision");
    options.threads = (size_t)number_setting(settings, "Threads");
    options.holding_times = vector_setting(settings, "HoldingTimes", &options.holding_count);
    if (setting(settings, "Within") != NULL && mxIsChar(setting(settings, "Within"))) {
        options.within_largest = 1;
    } else {
        options.within = states_setting(settings, "Within", &options.within_count);
    }
    options.progress = host_progress;
    options.first_state = 1;
    options.borrow = 1;
    return options;
}

size_t order_of(const mxArray *matrix) {
    char message[160];
    if (mxIsComplex(matrix)) {
        host_fail("mfpt:input:type", "P is complex. It must be a real matrix.");
    }
    /* Sparse single is newer than the MEX interface in use, so its width is not taken on trust. */
    if (!(mxIsDouble(matrix) && mxGetElementSize(matrix) == sizeof(double)) &&
        !(mxIsSingle(matrix) && mxGetElementSize(matrix) == sizeof(float))) {
        host_fail("mfpt:input:type", "P is stored in a way that mfpt cannot read. Pass double(P).");
    }
    if (mxGetNumberOfDimensions(matrix) != 2) {
        host_fail("mfpt:input:shape",
                  "P has more than two dimensions. Pass one matrix, such as P(:, :, 1).");
    }
    if (mxGetM(matrix) != mxGetN(matrix) || mxGetM(matrix) == 0) {
        snprintf(message, sizeof message,
                 "P is %.0f by %.0f. It must be square and not empty, with a row and a column for "
                 "each state.",
                 (double)mxGetM(matrix), (double)mxGetN(matrix));
        host_fail("mfpt:input:shape", message);
    }
    return mxGetM(matrix);
}

/* mwIndex is signed in Octave, and 32 bits wide in some builds. */
static const size_t *as_sizes(const mwIndex *indices, size_t count) {
    size_t *sizes, k;
    if (sizeof(mwIndex) == sizeof(size_t)) {
        return (const size_t *)indices;
    }
    sizes = mxCalloc(count + 1, sizeof *sizes);
    for (k = 0; k < count; k++) {
        sizes[k] = (size_t)indices[k];
    }
    return sizes;
}

void pattern_of(const mxArray *matrix, const size_t **starts, const size_t **rows) {
    const size_t n = mxGetN(matrix);
    *starts = mxIsSparse(matrix) ? as_sizes(mxGetJc(matrix), n + 1) : NULL;
    *rows = mxIsSparse(matrix) ? as_sizes(mxGetIr(matrix), (*starts)[n]) : NULL;
}

/* From a double column with an entry for each state, or a double matrix of the chain's size. */
static mfpt_rewards rewards_from(const mxArray *given) {
    mfpt_rewards rewards = {0};
    rewards.size = sizeof rewards;
    if (mxGetN(given) == 1) {
        rewards.in_states = mxGetData(given);
    } else {
        rewards.on_transitions = mxGetData(given);
        rewards.layout = MFPT_COL_MAJOR;
        rewards.ld = mxGetM(given);
        pattern_of(given, &rewards.starts, &rewards.indices);
    }
    return rewards;
}

mfpt_passage passage_from(const mxArray *settings, mfpt_rewards *rewards) {
    mfpt_passage passage = {0};
    size_t count;
    passage.size = sizeof passage;
    passage.targets = states_setting(settings, "Targets", &passage.target_count);
    passage.set_sizes = states_setting(settings, "SetSizes", &passage.set_count);
    passage.avoid = states_setting(settings, "Avoid", &passage.avoid_count);
    passage.from = states_setting(settings, "From", &passage.from_count);
    passage.start = vector_setting(settings, "Start", &passage.start_count);
    passage.conditional = number_setting(settings, "Conditional") != 0;
    passage.horizon = vector_setting(settings, "Horizon", &count);
    passage.discount = vector_setting(settings, "Discount", &count);
    if (rewards != NULL && setting(settings, "Rewards") != NULL &&
        !mxIsEmpty(setting(settings, "Rewards"))) {
        *rewards = rewards_from(setting(settings, "Rewards"));
        passage.rewards = rewards;
    }
    return passage;
}

void hold_chain(const mxArray *matrix, const mxArray *settings) {
    const size_t n = order_of(matrix);
    const mfpt_options options = options_from(settings);
    const void *values = mxGetData(matrix);
    const size_t *starts, *rows;
    pattern_of(matrix, &starts, &rows);
    if (mxIsSparse(matrix)) {
        host_check(mxIsSingle(matrix) ? mfpt_chain_sparse_f32(MFPT_COL_MAJOR, n, starts, rows,
                                                              values, &options, &held_chain)
                                      : mfpt_chain_sparse_f64(MFPT_COL_MAJOR, n, starts, rows,
                                                              values, &options, &held_chain));
    } else {
        host_check(mxIsSingle(matrix)
                       ? mfpt_chain_dense_f32(MFPT_COL_MAJOR, n, values, n, &options, &held_chain)
                       : mfpt_chain_dense_f64(MFPT_COL_MAJOR, n, values, n, &options, &held_chain));
    }
}
