/* Makes Octave's headers pass for MATLAB's, so that the gateway's other branch is compiled too. */

#include <mex.h>

#undef HAVE_OCTAVE

char *mxArrayToUTF8String(const mxArray *text);
