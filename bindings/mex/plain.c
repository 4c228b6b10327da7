#include "plain.h"

#include <ctype.h>
#include <mfpt.h>
#include <string.h>

typedef enum { WORD, FLAG, STATES, VECTOR, NUMBER } form;

typedef struct {
    const char *name;
    form form;
    /* The commands that take it, each between spaces. NULL for all. */
    const char *commands;
} option;

static const option targets = {"Targets", STATES, " to hitprob visits "};

static const option options[] = {{"Kind", WORD, NULL},
                                 {"Precision", WORD, NULL},
                                 {"Diagonal", WORD, " matrix "},
                                 {"Conditional", FLAG, " to "},
                                 {"Rows", STATES, " matrix "},
                                 {"Columns", STATES, " matrix "},
                                 {"Avoid", STATES, " to hitprob visits "},
                                 {"Horizon", NUMBER, " to visits "},
                                 {"Discount", NUMBER, " to visits "},
                                 {"From", STATES, " to hitprob visits stationary "},
                                 {"Start", VECTOR, " matrix to hitprob visits stationary "},
                                 {"HoldingTimes", VECTOR, " matrix to visits stationary kemeny "}};

static int is_taken(const option *known, const char *command) {
    const char *at;
    if (known->commands == NULL) {
        return 1;
    }
    at = strstr(known->commands, command);
    return at != NULL && at != known->commands && at[-1] == ' ' && at[strlen(command)] == ' ';
}

/* In any letter case. */
static int says(const mxArray *text, const char *word) {
    char given[16];
    size_t k = 0;
    if (!mxIsChar(text) || mxGetNumberOfDimensions(text) != 2 || mxGetM(text) != 1 ||
        mxGetN(text) != strlen(word) || mxGetString(text, given, sizeof given) != 0) {
        return 0;
    }
    while (word[k] != '\0' && tolower((unsigned char)given[k]) == tolower((unsigned char)word[k])) {
        k++;
    }
    return word[k] == '\0';
}

static int is_real_matrix(const mxArray *array) {
    return (mxIsDouble(array) || mxIsSingle(array)) && !mxIsComplex(array) &&
           mxGetNumberOfDimensions(array) == 2 && !mxIsEmpty(array);
}

/* The setting for `value` on a chain of `n` states, or NULL. */
static mxArray *converted(const option *known, const mxArray *value, size_t n) {
    const double *numbers;
    size_t k;
    if (known->form == WORD) {
        const char *word;
        for (k = 0; (word = mfpt_option_word(known->name, (int)k)) != NULL; k++) {
            if (says(value, word)) {
                return mxCreateDoubleScalar((double)k);
            }
        }
        return NULL;
    }
    if (known->form == FLAG) {
        return mxIsLogicalScalar(value) ? mxCreateDoubleScalar(mxIsLogicalScalarTrue(value)) : NULL;
    }
    if (!is_real_matrix(value) || !mxIsDouble(value) || mxIsSparse(value) ||
        (mxGetM(value) != 1 && mxGetN(value) != 1) ||
        (known->form == NUMBER && mxGetNumberOfElements(value) != 1)) {
        return NULL;
    }
    numbers = mxGetData(value);
    for (k = 0; known->form == STATES && k < mxGetNumberOfElements(value); k++) {
        if (!(numbers[k] >= 1 && numbers[k] <= (double)n && numbers[k] == (size_t)numbers[k])) {
            return NULL;
        }
    }
    return mxDuplicateArray(value);
}

static int add(mxArray *settings, const option *known, const mxArray *value, size_t n) {
    mxArray *setting;
    if (known == NULL || mxGetFieldNumber(settings, known->name) >= 0) {
        return 0;
    }
    setting = converted(known, value, n);
    if (setting != NULL) {
        mxSetFieldByNumber(settings, 0, mxAddField(settings, known->name), setting);
    }
    return setting != NULL;
}

static const option *option_called(const mxArray *name, const char *command) {
    size_t k;
    for (k = 0; k < sizeof options / sizeof *options; k++) {
        if (says(name, options[k].name) && is_taken(&options[k], command)) {
            return &options[k];
        }
    }
    return NULL;
}

mxArray *plain_settings(const char *command, const mxArray *const arguments[], int count) {
    const int first_name = 1 + is_taken(&targets, command);
    mxArray *settings;
    size_t n;
    int is_plain, k;
    if (count < first_name || (count - first_name) % 2 != 0 || !is_real_matrix(arguments[0]) ||
        mxGetM(arguments[0]) != mxGetN(arguments[0])) {
        return NULL;
    }
    n = mxGetM(arguments[0]);
    settings = mxCreateStructMatrix(1, 1, 0, NULL);
    is_plain = first_name == 1 || add(settings, &targets, arguments[1], n);
    for (k = first_name; is_plain && k < count; k += 2) {
        is_plain = add(settings, option_called(arguments[k], command), arguments[k + 1], n);
    }
    return is_plain ? settings : NULL;
}
