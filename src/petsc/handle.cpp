#include "petsc/handle.hpp"

#include <new>

namespace mlopt::petsc {
namespace {

// Raised for this process alone: on a larger communicator PETSc's default handler returns on the first rank only.
PetscErrorCode report(PetscErrorCode code, PetscErrorType type, const char *message, const CallSite &place) {
  static_cast<void>(PetscError(PETSC_COMM_SELF, place.line, place.function, place.file, code, type, "%s", message));
  return code;
}

PetscErrorCode code_of(int status) {
  switch (status) {
    case MLOPT_ERROR_ARGUMENT:
      return PETSC_ERR_ARG_WRONG;
    case MLOPT_ERROR_MEMORY:
      return PETSC_ERR_MEM;
    case MLOPT_ERROR_NOT_FINITE:
      return PETSC_ERR_FP;
    case MLOPT_ERROR_UNSUPPORTED:
      return PETSC_ERR_SUP;
    default:
      return PETSC_ERR_LIB;
  }
}

}  // namespace

void check(PetscErrorCode code, const CallSite &place) {
  if (code != 0) throw ReportedError(report(code, PETSC_ERROR_REPEAT, " ", place));
}

void check_on_all(MPI_Comm comm, PetscErrorCode code, const CallSite &place) {
  int highest = code < 0 ? PETSC_ERR_USER : code;
  if (MPI_Allreduce(MPI_IN_PLACE, &highest, 1, MPI_INT, MPI_MAX, comm) != MPI_SUCCESS) highest = PETSC_ERR_MPI;
  const auto shared = static_cast<PetscErrorCode>(highest);
  if (code == 0 && shared != 0) {
    throw ReportedError(report(shared, PETSC_ERROR_INITIAL, "mlopt: a routine failed on another process", place));
  }
  check(shared, place);
}

PetscErrorCode guarded(const std::function<void()> &body, const CallSite &place) {
  try {
    body();
    return static_cast<PetscErrorCode>(0);
  } catch (const ReportedError &error) {
    return error.code();
  } catch (const Failure &failure) {
    return report(code_of(failure.status()), PETSC_ERROR_INITIAL, text("mlopt: ", failure.what()).c_str(), place);
  } catch (const std::bad_alloc &) {
    return report(PETSC_ERR_MEM, PETSC_ERROR_INITIAL, "mlopt: out of memory", place);
  } catch (const std::exception &error) {
    return report(PETSC_ERR_LIB, PETSC_ERROR_INITIAL, error.what(), place);
  } catch (...) {
    return report(PETSC_ERR_LIB, PETSC_ERROR_INITIAL, "mlopt: a routine threw an exception", place);
  }
}

}  // namespace mlopt::petsc
