/* The one MEX file, for MATLAB and Octave:
 *
 *     [...] = mfpt_gateway(command, subject, settings)
 *     result = mfpt_gateway('plain', command, P, ...)
 *
 * `subject` is a matrix or a name, and the struct `settings` is optional. The second form takes the
 * user's own arguments, and gives [] unless they are plain. */

#include "commands.h"
#include "plain.h"

#include <string.h>

static command *command_called(const char *word) {
    static const struct {
        const char *name;
        command *run;
    } commands[] = {{"matrix", run_matrix},
                    {"to", run_to},
                    {"hitprob", run_hitprob},
                    {"sets", run_sets},
                    {"visits", run_visits},
                    {"cdf", run_cdf},
                    {"quantile", run_quantile},
                    {"transient", run_transient},
                    {"flux", run_flux},
                    {"stationary", run_stationary},
                    {"kemeny", run_kemeny},
                    {"classes", run_classes},
                    {"sensitivity", run_sensitivity},
                    {"interval", run_interval},
                    {"procedure", run_procedure},
                    {"testproblem", run_testproblem},
                    {"residuals", run_residuals},
                    {"compare", run_compare},
                    {"counts", run_counts},
                    {"read", run_read},
                    {"report", run_report},
                    {"words", run_words}};
    size_t k;
    for (k = 0; k < sizeof commands / sizeof *commands; k++) {
        if (strcmp(word, commands[k].name) == 0) {
            return commands[k].run;
        }
    }
    return NULL;
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
    const mxArray *settings = nrhs > 2 ? prhs[2] : NULL;
    mxArray *out[MOST_RESULTS] = {NULL};
    char word[16] = "";
    command *run;
    int k;
    if (nrhs >= 2 && mxGetString(prhs[0], word, sizeof word) == 0 && strcmp(word, "plain") == 0) {
        mxGetString(*++prhs, word, sizeof word);
        settings = plain_settings(word, prhs + 1, nrhs - 2);
        if (settings == NULL) {
            plhs[0] = mxCreateDoubleMatrix(0, 0, mxREAL);
            return;
        }
    }
    run = command_called(word);
    host_begin(number_setting(settings, "Progress") != 0);
    if (run == NULL) {
        host_fail("mfpt:install:mismatch",
                  "the MEX file does not match the .m files. Restart, and then run mfpt_install.");
        return;
    }
    run(out, prhs[1], settings);
    host_end();
    for (k = 0; k == 0 || (k < nlhs && k < MOST_RESULTS); k++) {
        plhs[k] = out[k];
    }
}
