#pragma once

#include <petscsys.h>
#include <petscvec.h>

#include <exception>
#include <span>
#include <string>
#include <type_traits>
#include <utility>

namespace steadfast {

/// What PETSc said of its last error, which had this code.
std::string message_of(PetscErrorCode code);

/// Throws what a failed PETSc call stands for: the exception that one of our callbacks caught, an InputError for an
/// option that PETSc cannot honour, or a runtime_error.
[[noreturn]] void throw_petsc_error(PetscErrorCode code);

inline void check(PetscErrorCode code) {
  if (code != 0) throw_petsc_error(code);
}

/// What one of PETSc's getters gives: `query(KSPGetPC, ksp)`.
template <class Object, class Result>
Result query(PetscErrorCode (*getter)(Object, Result*), std::type_identity_t<Object> object) {
  Result result{};
  check(getter(object, &result));
  return result;
}

/// Whether a PETSc object is of one of these types.
template <class Object, class... Names>
bool is_type(Object object, Names... types) {
  PetscBool is = PETSC_FALSE;
  check(PetscObjectTypeCompareAny(reinterpret_cast<PetscObject>(object), &is, types..., ""));
  return is == PETSC_TRUE;
}

/// Keeps the exception in flight for `check` to throw again, and gives the code that unwinds PETSc.
PetscErrorCode defer_exception() noexcept;

/// The body of a callback, through which no exception may pass.
template <class Body>
PetscErrorCode guarded(const Body& body) noexcept {
  try {
    body();
    return static_cast<PetscErrorCode>(0);
  } catch (...) {
    return defer_exception();
  }
}

/// Owns a PETSc object.
template <class Object, PetscErrorCode (*Destroy)(Object*)>
class Handle {
 public:
  Handle() = default;
  Handle(Handle&& other) noexcept : object_(std::exchange(other.object_, nullptr)) {}
  Handle& operator=(Handle&& other) noexcept {
    std::swap(object_, other.object_);
    return *this;
  }
  ~Handle() { static_cast<void>(Destroy(&object_)); }

  operator Object() const { return object_; }
  PetscObject base() const { return reinterpret_cast<PetscObject>(object_); }

  /// Where a PETSc constructor puts the object.
  Object* out() {
    check(Destroy(&object_));
    return &object_;
  }

  /// Hands the object over to PETSc.
  Object release() { return std::exchange(object_, nullptr); }

 private:
  Object object_ = nullptr;
};

using OwnedVec = Handle<Vec, VecDestroy>;

OwnedVec duplicate(Vec model);
OwnedVec copy_of(Vec source);
double norm_of(Vec vector);
double dot(Vec a, Vec b);

/// Tells one vector from another, and from itself after any change.
using VectorVersion = std::pair<PetscObjectId, PetscObjectState>;
VectorVersion version_of(Vec vector);

/// Hangs a pointer on a PETSc object, which does not own it; and finds it again, or null.
void attach(PetscObject object, const char* name, void* pointer);
void* attached(PetscObject object, const char* name);

/// This rank's entries of a vector, for as long as the object lives.
template <class Scalar>
class Entries : public std::span<Scalar> {
 public:
  explicit Entries(Vec vector) : vector_(vector) {
    const PetscInt size = query(VecGetLocalSize, vector);
    if constexpr (std::is_const_v<Scalar>) {
      check(VecGetArrayRead(vector, &array_));
    } else {
      check(VecGetArray(vector, &array_));
    }
    std::span<Scalar>::operator=({array_, static_cast<std::size_t>(size)});
  }
  Entries(const Entries&) = delete;
  Entries& operator=(const Entries&) = delete;
  ~Entries() {
    if constexpr (std::is_const_v<Scalar>) {
      static_cast<void>(VecRestoreArrayRead(vector_, &array_));
    } else {
      static_cast<void>(VecRestoreArray(vector_, &array_));
    }
  }

 private:
  Vec vector_;
  Scalar* array_ = nullptr;
};

using Reading = Entries<const double>;
using Writing = Entries<double>;

/// Times a scope as a named event of -log_view.
class LoggedEvent {
 public:
  static PetscLogEvent named(const char* name);
  explicit LoggedEvent(PetscLogEvent event);
  LoggedEvent(const LoggedEvent&) = delete;
  LoggedEvent& operator=(const LoggedEvent&) = delete;
  ~LoggedEvent();

 private:
  PetscLogEvent event_;
};

/// Counts a scope as a named stage of -log_view.
class LoggedStage {
 public:
  explicit LoggedStage(const char* name);
  LoggedStage(const LoggedStage&) = delete;
  LoggedStage& operator=(const LoggedStage&) = delete;
  ~LoggedStage();
};

}  // namespace steadfast
