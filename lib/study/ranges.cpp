#include "study/ranges.hpp"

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

/// How many values a range has; none if its steps lead the wrong way.
double count_of(double first, double last, double step) {
  return step == 0 ? 0 : std::max(std::floor((last - first) / step + slack) + 1, 0.0);
}

bool lands_on(double first, double last, double step) {
  const double steps = (last - first) / step;
  return steps > -slack && std::abs(steps - std::round(steps)) < slack;
}

/// MATLAB's order is first:step:last. A range is taken to be in it if it has fewer than three values in ours and more
/// in that, or if it misses its end in ours and is whole and longer in that.
void refuse_matlabs_order(double first, double second, double third) {
  const double ours = count_of(first, second, third);
  const double matlabs = count_of(first, third, second);
  const bool is_suspect = ours < 3 || (!lands_on(first, second, third) && lands_on(first, third, second));
  if (matlabs <= ours || matlabs < 2 || !is_suspect) return;
  throw InputError(
      "{0}:{1}:{2} has {3:g} value{4} as first:last:step, which is the order here, and {5:g} as MATLAB's "
      "first:step:last. For steps of {1} as far as {2}, write {0}:{2}:{1}{6}",
      first, second, third, ours, ours == 1 ? "" : "s", matlabs,
      ours > 0 ? "; if you did mean the first reading, list its values with commas" : "");
}

}  // namespace

void append_numbers(std::string_view item, std::vector<double>& values) {
  const auto parts = split(item, ':');
  if (parts.size() != 3) return values.push_back(number_in(item));
  const std::array range{number_in(parts[0]), number_in(parts[1]), number_in(parts[2])};
  refuse_matlabs_order(range[0], range[1], range[2]);
  append_range(range[0], range[1], range[2], values);
}

std::string name_of(Parameter parameter) {
  return std::array{"alpha", "mach", "reynolds", "lift"}[static_cast<int>(parameter)];
}

Parameter parameter_named(const std::string& name) {
  for (const Parameter parameter : {Parameter::alpha, Parameter::mach, Parameter::reynolds, Parameter::lift}) {
    if (name == name_of(parameter)) return parameter;
  }
  throw InputError("a polar varies alpha, lift, mach or reynolds, and not '{}'", name);
}

Sweep parse_sweep(Parameter parameter, std::string_view text) {
  try {
    Sweep sweep{parameter, {}};
    for (const std::string_view item : split(text, ',')) append_numbers(item, sweep.values);
    std::set<double> seen;
    for (const double value : sweep.values) {
      case_at({}, parameter, value);
      if (parameter != Parameter::alpha && !seen.insert(value).second) throw InputError("{} comes twice", value);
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
