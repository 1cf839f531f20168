/* The 300 by 300 matrix product of the speed benchmark, in the best order of a triple loop. */
#include <stdio.h>
#include <string.h>

enum { N = 300, ROUNDS = 40 };
static double a[N][N], b[N][N], c[N][N];

int main(void) {
    double sum = 0;
    for (int i = 0; i < N; i++)
        for (int j = 0; j < N; j++) {
            a[i][j] = (i + j) % 3;
            b[i][j] = (i * j) % 2;
        }
    for (int round = 1; round <= ROUNDS; round++) {
        memset(c, 0, sizeof c);
        for (int i = 0; i < N; i++)
            for (int k = 0; k < N; k++)
                for (int j = 0; j < N; j++)
                    c[i][j] += a[i][k] * b[k][j];
        sum += c[round - 1][round - 1];
    }
    printf("%.0f\n", sum);
    return 0;
}
