#pragma once

#include <string>
#include <vector>

#include "config/case.hpp"
#include "geometry/coordinates.hpp"
#include "geometry/spline.hpp"

namespace steadfast {

/// A smooth section of unit chord. Distance runs clockwise from the trailing edge to the trailing edge, or, if that is
/// blunt, from the lower corner of its base to the upper.
class AirfoilSection {
 public:
  AirfoilSection(std::string name, const AirfoilPoints& listed, TrailingEdge edge);

  /// With the part behind x = `hinge` turned down by `degrees`, about the point midway between the sides there.
  AirfoilSection with_flap(double hinge, double degrees) const;

  Point operator()(double distance) const;
  double perimeter() const { return spline_.length(); }
  Point trailing_edge() const { return trailing_edge_; }  ///< the middle of a base
  double base() const { return is_blunt_ ? length(gap_) : 0; }
  const std::vector<double>& hinges() const { return hinges_; }  ///< the distances at which a flap bends the sides
  double nose() const { return nose_; }                          ///< the distance at which the front is most curved
  double nose_radius() const { return nose_radius_; }
  bool symmetric() const { return symmetric_; }  ///< about the x axis
  const std::string& name() const { return name_; }
  const std::vector<std::string>& notes() const { return notes_; }
  const std::vector<std::string>& warnings() const { return warnings_; }

  /// The distance at which the section reaches farthest in `direction`, which must not point aft.
  double farthest(Point direction) const;

 private:
  void find_nose();

  std::string name_;
  std::vector<std::string> notes_;
  std::vector<std::string> warnings_;
  CurveSpline spline_;
  Point trailing_edge_;
  Point gap_;           ///< of the listed trailing edge, from its lower corner to its upper
  double taper_ = 0.1;  ///< the length over which that gap is closed
  bool is_blunt_ = false;
  std::vector<double> hinges_;
  bool symmetric_ = true;
  double nose_ = 0;
  double nose_radius_ = 0;
};

/// By default an inviscid flow has its base closed: nothing would decide where that flow leaves the base, and the
/// scheme's dissipation would give it a drag.
TrailingEdge edge_for(const MeshSettings& mesh, const FlowSettings& flow);

/// The section that the option `key` names: a NACA designation, or a coordinate file. If there are `points`, they
/// stand for that file.
AirfoilSection load_section(std::string_view key, const std::string& name_or_path,
                            TrailingEdge edge = TrailingEdge::closed, const std::vector<Point>* points = nullptr);

}  // namespace steadfast
