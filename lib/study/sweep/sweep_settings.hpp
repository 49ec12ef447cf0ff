#pragma once

#include <string>

namespace steadfast {

struct SweepSettings {
  int ranks_per_run = 1;
  bool keeps_fields = false;
  bool starts_cold = false;
  std::string petsc_options{};  ///< a case that did not converge is tried again when these change
};

}  // namespace steadfast
