#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "config/case.hpp"

namespace steadfast {

/// The values that a polar visits, in order.
struct Sweep {
  Parameter parameter = Parameter::alpha;
  std::vector<double> values;
};

/// Appends a number, or those of a range first:last:step. Throws InputError if the range looks like MATLAB's.
void append_numbers(std::string_view item, std::vector<double>& values);

/// "alpha", "lift", "mach" or "reynolds": the option of the command, and the key in the section [flow].
std::string name_of(Parameter parameter);

/// Throws InputError for any other name.
Parameter parameter_named(const std::string& name);

/// Reads a list, with commas, of numbers and of ranges first:last:step. Throws InputError for a value that the
/// parameter's key would refuse, and for one that comes twice, unless it is an angle.
Sweep parse_sweep(Parameter parameter, std::string_view text);

/// The case with the parameter at `value`. An angle takes the place of `flow.lift`.
Case case_at(Case setup, Parameter parameter, double value);

/// A generated grid and its conditions follow the Mach and Reynolds numbers.
inline bool may_change_grid(Parameter parameter, const Case& setup) {
  return (parameter == Parameter::mach || parameter == Parameter::reynolds) && setup.mesh.file.empty();
}

}  // namespace steadfast
