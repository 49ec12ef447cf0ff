#include "geometry/section.hpp"

#include <unistd.h>

#include <algorithm>
#include <filesystem>

#include "core/bisect.hpp"
#include "core/error.hpp"
#include "text/decode.hpp"

namespace steadfast {
namespace {

/// In chords. A thinner one is the round-off of a file's digits, and changes the lift by less than 0.2%.
constexpr double thinnest_base = 1e-4;

std::string read_coordinate_file(const std::filesystem::path& path) {
  std::error_code ignored;
  if (access(path.c_str(), R_OK) != 0 || std::filesystem::is_directory(path, ignored)) {
    throw InputError("this is neither a file that can be read nor a NACA section such as naca2412 or naca23012");
  }
  return read_small_file(path);
}

}  // namespace

AirfoilSection::AirfoilSection(std::string name, const AirfoilPoints& listed, TrailingEdge edge)
    : name_(std::move(name)),
      notes_(listed.notes),
      warnings_(listed.warnings),
      spline_(listed.points),
      trailing_edge_(0.5 * (listed.points.front() + listed.points.back())),
      gap_(listed.points.back() - listed.points.front()) {
  // Over 15 gaps, the taper steepens each side by at most 4 degrees.
  taper_ = std::clamp(15 * length(gap_), 0.05, 0.7);
  is_blunt_ = edge != TrailingEdge::closed && length(gap_) > thinnest_base;
  if (is_blunt_) {
    notes_.push_back(
        fmt::format("the blunt trailing edge was kept; its base is {:.3g}% of the chord thick", 100 * base()));
  } else if (edge == TrailingEdge::blunt) {
    notes_.emplace_back("the trailing edge is sharp, so there is no base to keep");
  } else if (length(gap_) > 1e-5) {
    notes_.push_back(fmt::format(
        "the trailing edge, {:.2g}% of the chord thick, was closed by thinning the last {:.0f}% about the camber line",
        100 * length(gap_), 100 * taper_));
  }
  for (std::size_t k = 0; k < listed.points.size(); ++k) {
    const Point opposite = listed.points[listed.points.size() - 1 - k];
    if (length(listed.points[k] - Point{opposite.x, -opposite.y}) > 1e-12) symmetric_ = false;
  }
  find_nose();
}

Point AirfoilSection::operator()(double distance) const {
  if (is_blunt_) return spline_(distance);
  const double from_edge = std::min(distance, perimeter() - distance);
  if (from_edge <= 0) return trailing_edge_;
  if (from_edge >= taper_) return spline_(distance);
  const Point lower = spline_(from_edge);
  const Point upper = spline_(perimeter() - from_edge);
  const double weight = std::pow(1 - from_edge / taper_, 2);
  // Ahead of a flared edge there is less than the gap to take away.
  const double share = length(upper - lower) < length(gap_) ? length(upper - lower) / length(gap_) : 1;
  Point thickening = -weight * share * gap_;

  // Between the points of a cusp the splines may touch or cross; they are held a fraction of a degree apart.
  const Point aft = trailing_edge_ - 0.5 * (lower + upper);
  const Point up = (1 / length(aft)) * Point{-aft.y, aft.x};
  const double shortfall = 0.005 * weight * from_edge - dot(upper - lower + thickening, up);
  if (shortfall > 0) thickening = thickening + shortfall * up;
  return 2 * distance < perimeter() ? lower - 0.5 * thickening : upper + 0.5 * thickening;
}

double AirfoilSection::farthest(Point direction) const {
  constexpr int samples = 400;
  const double step = perimeter() / samples;
  const auto reach = [&](double distance) { return dot(direction, (*this)(distance)); };
  double best = step;
  for (int k = 2; k < samples; ++k) {
    if (reach(k * step) > reach(best)) best = k * step;
  }
  return bisect(best - step, best + step, [&](double at) { return reach(at - 1e-6) - reach(at + 1e-6); });
}

/// Curvature is measured over about the nose's own radius, and averaged with its cube as the weight, so that a
/// rounded or mistyped point is not taken for the nose.
void AirfoilSection::find_nose() {
  constexpr int samples = 400;
  constexpr double step = 5e-4;
  const double front = symmetric_ ? perimeter() / 2 : farthest({-1, 0});
  nose_radius_ = 0.03;
  for (int pass = 0; pass < 5; ++pass) {
    const double span = 0.7 * nose_radius_;
    double weights = 0;
    double offset = 0;
    double curvature = 0;
    for (int k = -samples / 2; k <= samples / 2; ++k) {
      const double at = front + k * step;
      const double turn = -turn_between(spline_(at) - spline_(at - span), spline_(at + span) - spline_(at));
      const double weight = std::pow(std::max(turn, 1e-9), 3);
      weights += weight;
      offset += weight * k * step;
      curvature += weight * turn / span;
    }
    nose_ = symmetric_ ? front : front + offset / weights;
    nose_radius_ = 1 / std::clamp(curvature / weights, 5.0, 500.0);
  }
}

TrailingEdge edge_for(const MeshSettings& mesh, const FlowSettings& flow) {
  return mesh.trailing_edge == TrailingEdge::automatic && !flow.model->viscous ? TrailingEdge::closed
                                                                               : mesh.trailing_edge;
}

AirfoilSection load_section(std::string_view key, const std::string& name_or_path, TrailingEdge edge,
                            const std::vector<Point>* points) {
  return at_place(fmt::format("{}: {}", key, name_or_path), [&]() -> AirfoilSection {
    std::error_code ignored;
    if (!std::filesystem::is_regular_file(name_or_path, ignored)) {
      if (const auto naca = naca_points(name_or_path)) return {name_or_path, *naca, edge};
    }
    AirfoilPoints listed =
        points != nullptr ? airfoil_through(*points) : parse_airfoil(read_coordinate_file(name_or_path));
    for (std::string& warning : listed.warnings) warning = fmt::format("{}: {}", name_or_path, warning);
    return {name_or_path, listed, edge};
  });
}

}  // namespace steadfast
