/* For the C programs: a check that ends the program, and a loaded sheet u'Au/2 + h^2 sum(cosh u - 8 u) on a square.
 */
#ifndef SHEET_H
#define SHEET_H

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "mlopt.h"

#define CHECK(condition) check((condition), #condition, __FILE__, __LINE__)

static inline void check(int holds, const char *condition, const char *file, int line) {
  if (holds) return;
  fprintf(stderr, "%s:%d: %s does not hold\n", file, line, condition);
  exit(1);
}

static inline int sheet(int level, int64_t n, const double *u, double *f, double *g, void *user) {
  const int64_t side = llround(sqrt((double)n));
  const double area = 1.0 / (double)((side + 1) * (side + 1));
  (void)level, (void)user;
  *f = 0;
  for (int64_t j = 0, k = 0; j < side; ++j) {
    for (int64_t i = 0; i < side; ++i, ++k) {
      const double stiffness = 4 * u[k] - (i > 0 ? u[k - 1] : 0) - (i + 1 < side ? u[k + 1] : 0) -
                               (j > 0 ? u[k - side] : 0) - (j + 1 < side ? u[k + side] : 0);
      const double growth = exp(u[k]);
      *f += u[k] * stiffness / 2 + area * ((growth + 1 / growth) / 2 - 8 * u[k]);
      g[k] = stiffness + area * ((growth - 1 / growth) / 2 - 8);
    }
  }
  return 0;
}

#endif
