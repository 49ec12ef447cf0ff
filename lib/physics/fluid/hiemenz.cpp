#include "physics/fluid/hiemenz.hpp"

#include <algorithm>

namespace steadfast {
namespace {

using Profile = std::array<double, 3>;  // f, f', f''

constexpr double wall_shear = 1.232587656820;  // f''(0), for which f' tends to 1
constexpr double edge = 6.5;                   // beyond it, f' is 1 to ten digits

/// Integrates f''' + f f'' + 1 - f'^2 = 0 from the wall, by the classical Runge-Kutta scheme.
Profile profile_at(double eta) {
  constexpr int steps = 400;
  const double h = std::min(eta, edge) / steps;
  const auto rate = [](const Profile& f) { return Profile{f[1], f[2], f[1] * f[1] - 1 - f[0] * f[2]}; };
  const auto moved = [](Profile f, double distance, const Profile& slope) {
    for (int k = 0; k < 3; ++k) f[k] += distance * slope[k];
    return f;
  };
  Profile f{0, 0, wall_shear};
  for (int step = 0; step < steps; ++step) {
    const Profile k1 = rate(f);
    const Profile k2 = rate(moved(f, h / 2, k1));
    const Profile k3 = rate(moved(f, h / 2, k2));
    const Profile k4 = rate(moved(f, h, k3));
    f = moved(moved(moved(moved(f, h / 6, k1), h / 3, k2), h / 3, k3), h / 6, k4);
  }
  return eta > edge ? Profile{f[0] + eta - edge, 1, 0} : f;
}

}  // namespace

State<double> hiemenz_flow(double x, double y, double reynolds) {
  const double root = std::sqrt(reynolds);
  const Profile f = profile_at(y * root);
  return {1, x * f[1], -f[0] / root, -0.5 * (x * x + (f[0] * f[0] + 2 * f[1]) / reynolds)};
}

}  // namespace steadfast
