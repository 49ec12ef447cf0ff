#include "study/sweep.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <set>

#include "config/table.hpp"
#include "core/error.hpp"
#include "core/text.hpp"

namespace steadfast {
namespace {

constexpr int most_points = 10000;

double number_in(std::string_view text) {
  if (const auto number = to_number(text)) return *number + 0.0;  // without the sign of -0
  throw InputError("'{}' is not a number; give first:last:step, or a list with commas", text);
}

/// The values are those that the user would type: 0.3, not three times 0.1.
void append_range(double first, double last, double step, std::vector<double>& values) {
  constexpr double slack = 1e-9;
  const double steps = (last - first) / step + slack;
  if (step == 0 || steps < 0) throw InputError("steps of {} do not lead from {} to {}", step, first, last);
  if (steps + values.size() >= most_points) throw InputError("a polar has at most {} points", most_points);
  for (int k = 0; k <= steps; ++k) {
    const double value = first + k * step;
    values.push_back(std::abs(value) < slack * std::abs(step) ? 0 : number_in(fmt::format("{:.12g}", value)));
  }
}

std::vector<double> values_in(std::string_view text) {
  std::vector<double> values;
  for (const std::string_view item : split(text, ',')) {
    const auto parts = split(item, ':');
    if (parts.size() == 3) {
      append_range(number_in(parts[0]), number_in(parts[1]), number_in(parts[2]), values);
    } else {
      values.push_back(number_in(item));
    }
  }
  return values;
}

}  // namespace

std::string name_of(Parameter parameter) {
  return std::array{"alpha", "mach", "reynolds"}[static_cast<int>(parameter)];
}

Sweep parse_sweep(Parameter parameter, std::string_view text) {
  try {
    Sweep sweep{parameter, values_in(text)};
    std::set<double> seen;
    for (const double value : sweep.values) {
      case_at({}, parameter, value);
      if (!seen.insert(value).second) throw InputError("{} comes twice", value);
    }
    return sweep;
  } catch (const InputError& error) {
    throw InputError("--{}: {}", name_of(parameter), error.what());
  }
}

Case case_at(Case setup, Parameter parameter, double value) {
  if (parameter == Parameter::alpha) setup.flow.lift.reset();
  set_option(setup, "flow." + name_of(parameter), fmt::to_string(value));
  return setup;
}

}  // namespace steadfast
