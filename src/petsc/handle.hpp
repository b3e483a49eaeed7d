// PETSc from C++: owning handles, and error codes turned into exceptions and back.
#pragma once

#include <petscsys.h>

#include <functional>
#include <type_traits>
#include <utility>

#include "linalg/error.hpp"

namespace mlopt::petsc {

static_assert(std::is_same_v<PetscScalar, double>, "mlopt needs a PETSc with real scalars in double precision");

// For PETSc's traceback. Clang 14 has no std::source_location.
struct CallSite {
  static CallSite here(const char *file = __builtin_FILE(), const char *function = __builtin_FUNCTION(),
                       int line = __builtin_LINE()) {
    return {file, function, line};
  }
  const char *file;
  const char *function;
  int line;
};

// An error that PETSc has already reported on this process.
class ReportedError : public Failure {
 public:
  explicit ReportedError(PetscErrorCode code) : Failure(MLOPT_ERROR_CALLBACK, "PETSc error"), code_(code) {}
  PetscErrorCode code() const { return code_; }

 private:
  PetscErrorCode code_;
};

// Adds the caller to PETSc's traceback and throws, unless the code is zero.
void check(PetscErrorCode code, const CallSite &place = CallSite::here());

// For the user's routines, which may fail on some processes only: throws the same code on all of them.
void check_on_all(MPI_Comm comm, PetscErrorCode code, const CallSite &place = CallSite::here());

// Runs the body of a function that PETSc or the user calls, and returns its exception as a PETSc error.
PetscErrorCode guarded(const std::function<void()> &body, const CallSite &place = CallSite::here());

template <class Object>
PetscObject as_object(Object object) {
  return reinterpret_cast<PetscObject>(object);
}

template <class Object>
MPI_Comm comm_of(Object object) {
  MPI_Comm comm = MPI_COMM_NULL;
  check(PetscObjectGetComm(as_object(object), &comm));
  return comm;
}

template <class Object>
bool has_type(Object object, const char *type) {
  PetscBool same = PETSC_FALSE;
  check(PetscObjectTypeCompare(as_object(object), type, &same));
  return same == PETSC_TRUE;
}

// One reference to a Vec, a Mat or another PETSc object. Copies refer to the same object.
template <class Object>
class Handle {
 public:
  Handle() = default;
  explicit Handle(Object borrowed) : object_(borrowed) { check(PetscObjectReference(as_object(object_))); }
  Handle(const Handle &other) : Handle(other.object_) {}
  Handle(Handle &&other) noexcept : object_(std::exchange(other.object_, nullptr)) {}
  Handle &operator=(Handle other) noexcept {
    std::swap(object_, other.object_);
    return *this;
  }
  ~Handle() { static_cast<void>(PetscObjectDereference(as_object(object_))); }

  operator Object() const { return object_; }  // NOLINT(google-explicit-constructor): passed straight to PETSc
  Object get() const { return object_; }
  // For the call that creates the object.
  Object *out() { return &object_; }

 private:
  Object object_ = nullptr;
};

}  // namespace mlopt::petsc
