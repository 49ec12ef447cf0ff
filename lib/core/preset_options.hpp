#pragma once

#include <string>
#include <utility>
#include <vector>

#include "core/petsc.hpp"

namespace steadfast {

/// PETSc options by name, without the dash or a prefix.
using Presets = std::vector<std::pair<std::string, std::string>>;

/// For its lifetime, puts in PETSc's database those of the options that the user has not given. So the user has the
/// last word, and one method's presets never reach another.
class PresetOptions {
 public:
  PresetOptions(const std::string& prefix, const Presets& presets) {
    for (const auto& [name, value] : presets) {
      std::string option = "-";
      option.append(prefix).append(name);
      PetscBool given = PETSC_FALSE;
      check(PetscOptionsHasName(nullptr, nullptr, option.c_str(), &given));
      if (given) continue;
      check(PetscOptionsSetValue(nullptr, option.c_str(), value.c_str()));
      added_.push_back(option);
    }
  }

  PresetOptions(const PresetOptions&) = delete;
  PresetOptions& operator=(const PresetOptions&) = delete;
  ~PresetOptions() {
    for (const std::string& option : added_) static_cast<void>(PetscOptionsClearValue(nullptr, option.c_str()));
  }

 private:
  std::vector<std::string> added_;
};

}  // namespace steadfast
