#pragma once

#include <array>
#include <string_view>

#include "core/point.hpp"

namespace steadfast {

/// What the fluid does to one wall face, over the free stream's dynamic pressure times the reference area. The pressure
/// is that above the free stream's.
struct FaceLoad {
  Point pressure, friction;
  Point arm;         ///< from the reference point to the face, over the reference length
  Point downstream;  ///< the direction of the free stream
  bool is_round;     ///< the face is a ring about the x axis

  Point force() const { return pressure + friction; }
};

/// An integral over the walls, which has an adjoint.
struct Functional {
  std::string_view name, meaning, unit;
  bool is_tabulated;  ///< it is shown by itself, and is a column of a polar and of a sweep
  /// What a face adds. It must be linear in the pressure and the friction, since it also gets their derivatives.
  double (*share)(const FaceLoad& load);
};

/// An entry here reaches the summary, the studies, the gradients and Python.
inline constexpr std::array functionals{
    Functional{"cl", "The lift, which is 0 in axisymmetric flow.", "q S", true,
               [](const FaceLoad& load) { return load.is_round ? 0 : cross(load.downstream, load.force()); }},
    Functional{"cd", "The drag.", "q S", true, [](const FaceLoad& load) { return dot(load.downstream, load.force()); }},
    Functional{"cd_pressure", "The part of the drag that is due to pressure.", "q S", false,
               [](const FaceLoad& load) { return dot(load.downstream, load.pressure); }},
    Functional{"cd_viscous", "The part of the drag that is due to friction.", "q S", false,
               [](const FaceLoad& load) { return dot(load.downstream, load.friction); }},
    Functional{"cm", "The moment about the reference point, positive nose up.", "q S L", true,
               [](const FaceLoad& load) { return load.is_round ? 0 : -cross(load.arm, load.force()); }},
};

/// Null if there is none.
constexpr const Functional* functional_named(std::string_view name) {
  for (const Functional& functional : functionals) {
    if (functional.name == name) return &functional;
  }
  return nullptr;
}

/// The value of each functional.
struct Forces {
  std::array<double, functionals.size()> values{};

  double operator[](const Functional& functional) const { return values[&functional - functionals.data()]; }
  double& operator[](const Functional& functional) { return values[&functional - functionals.data()]; }

  double cl() const { return (*this)[*functional_named("cl")]; }
  double cd() const { return (*this)[*functional_named("cd")]; }
  double cm() const { return (*this)[*functional_named("cm")]; }

  void add(const Forces& other, double factor = 1) {
    for (std::size_t k = 0; k < values.size(); ++k) values[k] += factor * other.values[k];
  }
};

}  // namespace steadfast
