#include "core/bisect.hpp"

#include <boost/math/tools/roots.hpp>

namespace steadfast {

double bisect(double low, double high, const std::function<double(double)>& rising) {
  if (!(low < high)) return 0.5 * (low + high);
  // Boost needs a change of sign. So the ends get theirs without a call of the function, which may be singular there.
  const auto sign = [&](double x) { return x == low || (x != high && rising(x) < 0) ? -1.0 : 1.0; };
  const auto never_close_enough = [](double, double) { return false; };
  std::uintmax_t most_calls = 63;
  const auto [below, above] = boost::math::tools::bisect(sign, low, high, never_close_enough, most_calls);
  return 0.5 * (below + above);
}

}  // namespace steadfast
