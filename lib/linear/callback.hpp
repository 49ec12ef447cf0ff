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

}  // namespace steadfast
