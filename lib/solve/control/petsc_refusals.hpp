#pragma once

#include <string>
#include <string_view>

// The PETSc options that cannot be honoured. These functions throw InputError, which names what to use instead.
namespace steadfast {

/// Judges the options of every solver, whatever their prefix, since PETSc reads some only in the midst of a solve.
void require_usable_petsc_options();

/// For a -ts_type that is not among `names`.
void require_ts_type(const std::string& prefix, std::string_view names, std::string_view reason);

}  // namespace steadfast
