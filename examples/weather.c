/* How long until rain?    cc weather.c $(pkg-config --cflags --libs mfpt) */

#include <mfpt.h>
#include <stdio.h>

int main(void) {
    /* Sun, cloud, rain. */
    const double p[3][3] = {{0.7, 0.2, 0.1}, {0.3, 0.4, 0.3}, {0.2, 0.3, 0.5}};
    double m[3][3];
    if (mfpt_matrix_f64(MFPT_ROW_MAJOR, 3, &p[0][0], 3, &m[0][0], 3, NULL) < 0) {
        fprintf(stderr, "%s\n", mfpt_last_error());
        return 1;
    }
    printf("From sun to rain: %.4f days\n", m[0][2]);
    return 0;
}
