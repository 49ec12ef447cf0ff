// The formulas and constants are those of NACA Reports 460 (four digits) and 537 (five digits).
#include "geometry/coordinates.hpp"

#include <array>
#include <cmath>
#include <functional>
#include <numbers>

#include "core/error.hpp"
#include "core/text.hpp"

namespace steadfast {
namespace {

struct Camber {
  double height;
  double slope;
};

using MeanLine = std::function<Camber(double x)>;

/// The formula leaves the trailing edge open. As in NASA's verification cases, it is continued to where it closes,
/// and the whole is scaled back to a unit chord.
double half_thickness(double x, double thickness) {
  constexpr double closes_at = 1.008930411365;
  const double t = x * closes_at;
  return 5 * thickness / closes_at * (0.2969 * std::sqrt(t) + t * (-0.126 + t * (-0.3516 + t * (0.2843 - 0.1015 * t))));
}

MeanLine four_digit_line(int camber_digit, int position_digit) {
  const double camber = camber_digit / 100.0;
  const double crest = position_digit / 10.0;
  if (camber > 0 && crest == 0) throw InputError("a cambered section needs a second digit above 0, for the crest");
  return [=](double x) {
    const double scale = camber / std::pow(x < crest ? crest : 1 - crest, 2);
    return Camber{camber - scale * (x - crest) * (x - crest), -2 * scale * (x - crest)};
  };
}

MeanLine five_digit_line(int lift_digit, int position_digit, int reflex_digit) {
  struct Constants {
    double joint, k1, k2_over_k1;
  };
  constexpr std::array<Constants, 5> simple{
      {{0.0580, 361.4, 0}, {0.1260, 51.64, 0}, {0.2025, 15.957, 0}, {0.2900, 6.643, 0}, {0.3910, 3.230, 0}}};
  constexpr std::array<Constants, 4> reflexed{
      {{0.1300, 51.99, 0.000764}, {0.2170, 15.793, 0.00677}, {0.3180, 6.520, 0.0303}, {0.4410, 3.191, 0.1355}}};
  if (lift_digit >= 6) throw InputError("sections of the 6, 7 and 8 series need a coordinate file");
  if (reflex_digit > 1 || position_digit < 1 + reflex_digit || position_digit > 5) {
    throw InputError(
        "the second and third of five digits are 10 to 50, or 21 to 51 for a reflexed section; other "
        "series need a coordinate file");
  }
  const Constants line = reflex_digit == 0 ? simple[position_digit - 1] : reflexed[position_digit - 2];
  const double scale = line.k1 / 6 * lift_digit / 2;
  const double cube = std::pow(line.joint, 3);
  const double tilt = line.k2_over_k1 * std::pow(1 - line.joint, 3) + cube;
  return [=](double x) {
    const double offset = x - line.joint;
    const double bend = (offset < 0 ? 1 : line.k2_over_k1) * offset * offset;
    return Camber{scale * (bend * offset - tilt * x + cube), scale * (3 * bend - tilt)};
  };
}

}  // namespace

std::optional<AirfoilPoints> naca_points(std::string_view name) {
  if (!lower_case(name).starts_with("naca")) return {};
  std::string_view digits = trimmed(name.substr(4));
  if (digits.starts_with('-') || digits.starts_with('_')) digits.remove_prefix(1);
  if (digits.empty() || digits.find_first_not_of("0123456789") != std::string_view::npos) return {};
  if (digits.size() != 4 && digits.size() != 5) {
    throw InputError("a NACA section has four or five digits; other series need a coordinate file");
  }
  const auto digit = [&](std::size_t k) { return digits[k] - '0'; };
  const double thickness = (10 * digit(digits.size() - 2) + digit(digits.size() - 1)) / 100.0;
  if (thickness == 0) throw InputError("the last two digits, the thickness, must be above 0");
  const MeanLine mean_line =
      digits.size() == 4 ? four_digit_line(digit(0), digit(1)) : five_digit_line(digit(0), digit(1), digit(2));

  constexpr int per_side = 400;
  std::vector<Point> points(2 * per_side + 1, Point{1, 0});
  for (int k = 0; k < per_side; ++k) {
    const double x = std::pow(std::sin(std::numbers::pi / 2 * k / per_side), 2);
    const auto [height, slope] = mean_line(x);
    const Point offset = half_thickness(x, thickness) / std::hypot(1, slope) * Point{-slope, 1};
    points[per_side - k] = Point{x, height} - offset;
    points[per_side + k] = Point{x, height} + offset;
  }
  return AirfoilPoints{points, {}};
}

}  // namespace steadfast
