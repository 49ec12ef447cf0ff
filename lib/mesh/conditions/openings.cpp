#include "mesh/conditions/openings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "physics/boundary/conditions.hpp"

namespace steadfast {
namespace {

/// Directions that differ by less than 45 degrees count as one.
constexpr double same_direction = 0.7;

bool is_opening(const Segment& segment) {
  return !segment.is_connection() && !segment.condition->is_wall && !segment.condition->is_symmetry;
}

Point unit(Point vector) { return (1 / length(vector)) * vector; }

/// Out of the domain; zero for a range that closes on itself.
Point mean_normal(const Domain& domain, const Segment& segment) {
  Point sum;
  double size = 0;
  for (const OutlineFace& face : faces_of(domain.blocks, segment)) {
    sum = sum + face.size() * face.outward();
    size += face.size();
  }
  return (1 / size) * sum;
}

/// The stretches of a loop that lie between its walls and its lines of symmetry.
std::vector<Loop> openings_in(const Domain& domain, Loop loop) {
  const auto is_shut = [&](const OutlineFace& face) { return !is_opening(segment_of(domain, face)); };
  std::rotate(loop.begin(), std::ranges::find_if(loop, is_shut), loop.end());
  std::vector<Loop> openings(1);
  for (const OutlineFace& face : loop) {
    if (!is_shut(face)) {
      openings.back().push_back(face);
    } else if (!openings.back().empty()) {
      openings.emplace_back();
    }
  }
  std::erase_if(openings, std::mem_fn(&Loop::empty));
  return openings;
}

void turn_entrances_into_inflows(Domain& domain, double alpha) {
  const auto is_entrance = [&](const Segment& segment) {
    return segment.condition->is_far_field && segment.ends_duct &&
           dot(mean_normal(domain, segment), heading(alpha)) < -0.1;
  };
  const auto sets_pressure = [&](const Segment& segment) { return segment.fixes_pressure() && !is_entrance(segment); };
  if (std::ranges::none_of(domain.segments, sets_pressure)) return;
  for (Segment& segment : domain.segments) {
    if (!is_entrance(segment)) continue;
    segment.condition = Conditions::choose<Inflow>();
    domain.notes.push_back(
        fmt::format("the far field on {} lets the stream into a duct, so it is an inflow", side_name(segment)));
  }
}

/// An inlet has the stream's direction unless it is given one. If no flow could then enter, it has that of its normal.
void aim_inlets(Domain& domain, double alpha) {
  const auto lets_flow_in = [&](const Segment& segment) {
    if (!is_opening(segment) || segment.condition->is_outlet || segment.condition->is_free) return false;
    const auto admits = [&](const OutlineFace& face) { return dot(face.outward(), heading(alpha)) < -1e-6; };
    return segment.values.angle || segment.values.profile == Profile::hiemenz ||
           std::ranges::any_of(faces_of(domain.blocks, segment), admits);
  };
  if (std::ranges::any_of(domain.segments, lets_flow_in)) return;
  for (Segment& segment : domain.segments) {
    if (!segment.condition->is_inlet) continue;
    const Point inward = -1.0 * mean_normal(domain, segment);
    const double angle = std::atan2(inward.y, inward.x) * 180 / std::numbers::pi;
    segment.values.angle = angle;
    domain.notes.push_back(fmt::format("the inflow on {} enters along its normal, at {:.4g} degrees from the x axis",
                                       side_name(segment), angle));
  }
}

}  // namespace

const Segment& segment_of(const Domain& domain, const OutlineFace& face) {
  const auto start = [](const Segment& segment) { return std::tuple(segment.block, segment.side, segment.begin); };
  return std::ranges::upper_bound(domain.segments, std::tuple(face.block, face.side, face.index), {}, start)[-1];
}

void settle_openings(Domain& domain, const FlowSettings& flow) {
  for (const Loop& loop : loops_of(domain.blocks, domain.segments)) {
    for (const Loop& opening : openings_in(domain, loop)) {
      const auto faces_one_way = [&](const OutlineFace& face) {
        return dot(face.outward(), opening.front().outward()) > same_direction;
      };
      if (!std::ranges::all_of(opening, faces_one_way)) continue;
      for (const OutlineFace& face : opening)
        domain.segments[&segment_of(domain, face) - domain.segments.data()].ends_duct = true;
    }
  }
  aim_inlets(domain, flow.alpha);
  if (flow.fluid == Fluid::incompressible) turn_entrances_into_inflows(domain, flow.alpha);
}

bool is_open_stream(std::span<const Segment> segments) {
  return std::ranges::any_of(segments, &Segment::is_open_far_field);
}

bool turns_the_flow(const Domain& domain) {
  if (is_open_stream(domain.segments)) return false;
  if (std::ranges::any_of(domain.segments, &Segment::is_periodic)) return true;
  std::vector<Point> normals;
  for (const Segment& segment : domain.segments) {
    if (is_opening(segment) && !segment.ends_duct) return true;
    if (segment.ends_duct) normals.push_back(unit(mean_normal(domain, segment)));
  }
  const auto has_opposite = [&](Point normal) {
    return std::ranges::any_of(normals, [&](Point other) { return dot(normal, other) < -same_direction; });
  };
  return !std::ranges::all_of(normals, has_opposite);
}

double imposed_speed(std::span<const Segment> segments, bool is_viscous) {
  double speed = 0;
  std::vector<double> pressures;
  for (const Segment& segment : segments) {
    const ConditionValues& values = segment.values;
    if (segment.condition->is_far_field || values.profile == Profile::hiemenz) return 1;
    const bool is_source = segment.condition->is_inlet || segment.condition == Conditions::choose<FixedState>();
    if (is_source || is_viscous) speed = std::max(speed, std::abs(values.speed.value_or(is_source ? 1 : 0)));
    if (values.mass_flow) speed = std::max(speed, std::abs(*values.mass_flow) / segment.area);
    if (segment.fixes_pressure()) pressures.push_back(values.pressure.value_or(0));
  }
  if (speed == 0 && !pressures.empty())
    speed = std::sqrt(2 * (std::ranges::max(pressures) - std::ranges::min(pressures)));
  return speed > 0 ? speed : 1;
}

}  // namespace steadfast
