#include "petsc/tao_defaults.hpp"

#include <petsc/private/taoimpl.h>

#include "petsc/handle.hpp"

namespace mlopt::petsc {

#if PETSC_VERSION_GE(3, 22, 0)

void restore_defaults(Tao tao) { check(TaoParametersInitialize(tao)); }

bool has_gradient_tolerance(Tao tao) {
  return tao->gatol != tao->default_gatol || tao->grtol != tao->default_grtol || tao->gttol != tao->default_gttol;
}

#else

void restore_defaults(Tao tao) {
  if (!tao->max_it_changed) tao->max_it = 10000;
  if (!tao->max_funcs_changed) tao->max_funcs = -1;
  if (!tao->gatol_changed) tao->gatol = 1e-8;
  if (!tao->grtol_changed) tao->grtol = 1e-8;
  if (!tao->gttol_changed) tao->gttol = 0;
  if (!tao->steptol_changed) tao->steptol = 0;
}

bool has_gradient_tolerance(Tao tao) { return tao->gatol_changed || tao->grtol_changed || tao->gttol_changed; }

#endif

}  // namespace mlopt::petsc
