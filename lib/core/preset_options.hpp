#pragma once

#include <string>
#include <utility>
#include <vector>

namespace steadfast {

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
