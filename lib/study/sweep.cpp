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
constexpr double slack = 1e-9;  // in steps

double number_in(std::string_view text) {
  if (const auto number = to_number(text)) return *number + 0.0;  // without the sign of -0
  throw InputError("'{}' is not a number; give first:last:step, or a list with commas", excerpt(text));
}

/// The values are those that the user would type: 0.3, not three times 0.1.
void append_range(double first, double last, double step, std::vector<double>& values) {
  const double steps = (last - first) / step + slack;
  if (step == 0 || steps < 0) {
    throw InputError("steps of {} do not lead from {} to {}; the order is first:last:step", step, first, last);
  }
  if (steps + values.size() >= most_points) throw InputError("a list may have at most {} values", most_points);
  for (int k = 0; k <= steps; ++k) {
    const double value = first + k * step;
    values.push_back(std::abs(value) < slack * std::abs(step) ? 0 : number_in(fmt::format("{:.12g}", value)));
  }
}

bool lands_on(double first, double last, double step) {
  const double steps = (last - first) / step;
  return steps > -slack && std::abs(steps - std::round(steps)) < slack;
}

/// A range is suspect if it misses its end, and either has one point or would be whole in MATLAB's order.
std::optional<std::string> doubt_about(double first, double last, double step) {
  if (lands_on(first, last, step)) return std::nullopt;
  const auto [matlabs_step, matlabs_last] = std::pair(last, step);
  if (std::abs(step) < std::abs(last - first) && !lands_on(first, matlabs_last, matlabs_step)) return std::nullopt;
  return fmt::format(
      "{0}:{1}:{2} is read as first:last:step, so it goes from {0} towards {1} in steps of {2}; for steps "
      "of {1} as far as {2}, write {0}:{2}:{1}",
      first, last, step);
}

Sweep sweep_in(Parameter parameter, std::string_view text) {
  Sweep sweep{parameter, {}};
  for (const std::string_view item : split(text, ',')) {
    if (const auto doubt = append_numbers(item, sweep.values))
      sweep.warnings.push_back(fmt::format("--{}: {}", name_of(parameter), *doubt));
  }
  return sweep;
}

}  // namespace

std::optional<std::string> append_numbers(std::string_view item, std::vector<double>& values) {
  const auto parts = split(item, ':');
  if (parts.size() != 3) {
    values.push_back(number_in(item));
    return std::nullopt;
  }
  const std::array range{number_in(parts[0]), number_in(parts[1]), number_in(parts[2])};
  append_range(range[0], range[1], range[2], values);
  return doubt_about(range[0], range[1], range[2]);
}

std::string name_of(Parameter parameter) {
  return std::array{"alpha", "mach", "reynolds"}[static_cast<int>(parameter)];
}

Sweep parse_sweep(Parameter parameter, std::string_view text) {
  try {
    Sweep sweep = sweep_in(parameter, text);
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
