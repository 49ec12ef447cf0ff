#include "core/preset_options.hpp"

#include "core/petsc.hpp"

namespace steadfast {

PresetOptions::PresetOptions(const std::string& prefix, const Presets& presets) {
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

PresetOptions::~PresetOptions() {
  for (const std::string& option : added_) static_cast<void>(PetscOptionsClearValue(nullptr, option.c_str()));
}

}  // namespace steadfast
