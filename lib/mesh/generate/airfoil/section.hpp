#pragma once

#include <string>
#include <vector>

#include "mesh/generate/airfoil/coordinates.hpp"
#include "mesh/generate/airfoil/spline.hpp"

namespace steadfast {

/// A smooth section of unit chord with a sharp trailing edge. Distance runs clockwise from that edge.
class AirfoilSection {
 public:
  AirfoilSection(std::string name, const AirfoilPoints& listed);

  Point operator()(double distance) const;
  double perimeter() const { return spline_.length(); }
  Point trailing_edge() const { return trailing_edge_; }
  double nose() const { return nose_; }  ///< the distance at which the front is most curved
  double nose_radius() const { return nose_radius_; }
  bool symmetric() const { return symmetric_; }  ///< about the x axis
  const std::string& name() const { return name_; }
  const std::vector<std::string>& notes() const { return notes_; }

  /// The distance at which the section reaches farthest in `direction`, which must not point aft.
  double farthest(Point direction) const;

 private:
  void find_nose();

  std::string name_;
  std::vector<std::string> notes_;
  CurveSpline spline_;
  Point trailing_edge_;
  Point gap_;           ///< of the listed trailing edge, from its lower corner to its upper
  double taper_ = 0.1;  ///< the length over which that gap is closed
  bool symmetric_ = true;
  double nose_ = 0;
  double nose_radius_ = 0;
};

/// The section that the option `key` names: a NACA designation, or a coordinate file.
AirfoilSection load_section(std::string_view key, const std::string& name_or_path);

}  // namespace steadfast
