#include "core/petsc_options.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <optional>

#include "core/error.hpp"
#include "core/text.hpp"

namespace steadfast {
namespace {

/// PETSc's getters count as a use, so they are asked only about an option that has been used.
std::optional<std::string> look_at(const std::string& prefix, const std::string& name) {
  const std::string key = lower_case(prefix + name.substr(1));
  PetscBool is_used = PETSC_FALSE;
  check(PetscOptionsUsed(nullptr, key.c_str(), &is_used));
  if (is_used) return text_option(prefix, name.c_str());
  for (const auto& [given, value] : unread_options()) {
    if (lower_case(given) == key) return value;
  }
  return std::nullopt;
}

}  // namespace

bool has_option(const std::string& prefix, const std::string& name) { return look_at(prefix, name).has_value(); }

bool has_any_option(const std::string& prefix, std::string_view names) {
  return std::ranges::any_of(split(names, ' '),
                             [&](std::string_view name) { return has_option(prefix, std::string(name)); });
}

bool has_users_solver(const std::string& prefix) {
  return has_any_option(prefix, "-ksp_type -pc_type -ksp_max_it -ksp_rtol -ksp_atol -snes_type");
}

std::string name_option(const std::string& prefix, const std::string& name, const std::string& fallback) {
  return look_at(prefix, name).value_or(fallback);
}

std::string text_option(const std::string& prefix, const char* name, const std::string& fallback) {
  std::array<char, 256> value{};
  PetscBool is_given = PETSC_FALSE;
  check(PetscOptionsGetString(nullptr, prefix.c_str(), name, value.data(), value.size(), &is_given));
  return is_given ? value.data() : fallback;
}

int int_option(const std::string& prefix, const char* name, int fallback) {
  PetscInt value = fallback;
  check(PetscOptionsGetInt(nullptr, prefix.c_str(), name, &value, nullptr));
  return static_cast<int>(value);
}

double real_option(const std::string& prefix, const char* name, double fallback) {
  check(PetscOptionsGetReal(nullptr, prefix.c_str(), name, &fallback, nullptr));
  return fallback;
}

bool flag_option(const std::string& prefix, const char* name, bool fallback) {
  PetscBool value = fallback ? PETSC_TRUE : PETSC_FALSE;
  check(PetscOptionsGetBool(nullptr, prefix.c_str(), name, &value, nullptr));
  return value == PETSC_TRUE;
}

double positive_option(const std::string& prefix, const char* name, double fallback) {
  const double value = real_option(prefix, name, fallback);
  if (!(value > 0)) throw InputError("{}: {} is not above 0", prefixed(prefix, name), value);
  return value;
}

std::string prefixed(const std::string& prefix, const std::string& name) {
  return fmt::format("-{}{}", prefix, name.substr(1));
}

std::vector<std::pair<std::string, std::string>> unread_options() {
  PetscInt count = 0;
  char** names = nullptr;
  char** values = nullptr;
  check(PetscOptionsLeftGet(nullptr, &count, &names, &values));
  std::vector<std::pair<std::string, std::string>> options;
  options.reserve(count);
  for (PetscInt k = 0; k < count; ++k) options.emplace_back(names[k], values[k] != nullptr ? values[k] : "");
  check(PetscOptionsLeftRestore(nullptr, &count, &names, &values));
  return options;
}

void require_options_files(const std::vector<std::string>& options) {
  for (std::size_t k = 0; k < options.size(); ++k) {
    if (options[k] != "-options_file" && options[k] != "-options_file_yaml") continue;
    if (k + 1 == options.size()) throw InputError("{} needs the name of a file", options[k]);
    if (access(options[k + 1].c_str(), R_OK) != 0) {
      throw InputError("{}: cannot read {}: {}", options[k], options[k + 1], std::strerror(errno));
    }
  }
}

PresetOptions::PresetOptions(const std::string& prefix, const Presets& presets) {
  for (const auto& [name, value] : presets) {
    if (has_option(prefix, '-' + name)) continue;
    added_.push_back(prefixed(prefix, '-' + name));
    check(PetscOptionsSetValue(nullptr, added_.back().c_str(), value.c_str()));
  }
}

PresetOptions::~PresetOptions() {
  for (const std::string& option : added_) static_cast<void>(PetscOptionsClearValue(nullptr, option.c_str()));
}

}  // namespace steadfast
