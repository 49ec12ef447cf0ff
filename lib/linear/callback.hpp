#pragma once

#include "core/petsc.hpp"

namespace steadfast {

template <auto Member>
struct Callback;

/// Makes a member function one of PETSc's callbacks. Their last argument is a context, which must be the object.
template <class Owner, class... Arguments, void (Owner::*Member)(Arguments...)>
struct Callback<Member> {
  static PetscErrorCode call(Arguments... arguments, void* owner) {
    return guarded([&] { (static_cast<Owner*>(owner)->*Member)(arguments...); });
  }
};

/// The object that a callback without a context belongs to: `owner_of<Resolvent>(MatShellGetContext, shell)`.
template <class Owner, class Getter, class Object>
Owner& owner_of(Getter getter, Object object) {
  Owner* owner = nullptr;
  check(getter(object, &owner));
  return *owner;
}

}  // namespace steadfast
