#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/petsc.hpp"

// PETSc's database of options. A name has its dash, and the prefix goes between the dash and the name.
namespace steadfast {

// These only look: unless something else reads the option, it is still reported as unused.
bool has_option(const std::string& prefix, const std::string& name);
/// `names` has spaces between them.
bool has_any_option(const std::string& prefix, std::string_view names);
/// Whether the user has replaced a method's solver, or changed how far it solves.
bool has_users_solver(const std::string& prefix);
/// The name that an option gives, such as a type, or `fallback`.
std::string name_option(const std::string& prefix, const std::string& name, const std::string& fallback = {});

/// The value of an option, or `fallback`.
std::string text_option(const std::string& prefix, const char* name, const std::string& fallback = {});
int int_option(const std::string& prefix, const char* name, int fallback);
double real_option(const std::string& prefix, const char* name, double fallback);
bool flag_option(const std::string& prefix, const char* name, bool fallback);
/// Throws InputError for a value that is not above 0.
double positive_option(const std::string& prefix, const char* name, double fallback);

/// The option as the user writes it.
std::string prefixed(const std::string& prefix, const std::string& name);

/// The options that nothing has read, without their dash, and their values.
std::vector<std::pair<std::string, std::string>> unread_options();

/// Throws InputError if the words of a command line name a file of options that cannot be read. PETSc would read it on
/// rank 0 alone, and leave the others waiting.
void require_options_files(const std::vector<std::string>& options);

template <class Object>
std::string prefix_of(Object object) {
  const char* prefix = query(PetscObjectGetOptionsPrefix, reinterpret_cast<PetscObject>(object));
  return prefix != nullptr ? prefix : "";
}

/// PETSc reads the options of an object even if it has no work. This prefix leaves them to be reported as unused.
inline constexpr const char* idle_prefix = "idle_";

/// PETSc options by name, without the dash or a prefix.
using Presets = std::vector<std::pair<std::string, std::string>>;

/// For its lifetime, puts in PETSc's database those of the options that the user has not given. So the user has the
/// last word, and one method's presets never reach another.
class PresetOptions {
 public:
  PresetOptions(const std::string& prefix, const Presets& presets);
  PresetOptions(const PresetOptions&) = delete;
  PresetOptions& operator=(const PresetOptions&) = delete;
  ~PresetOptions();

 private:
  std::vector<std::string> added_;
};

}  // namespace steadfast
