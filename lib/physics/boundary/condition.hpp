#pragma once

#include <optional>
#include <string_view>

#include "core/choice.hpp"
#include "core/point.hpp"
#include "physics/fluid/fluids.hpp"

// A condition has `traits`, and a function that gives the state on a boundary face:
//   template <class Medium, class T> static State<T> state(const BoundarySite&, const Interior<T>&, const FreeStream&)
// It sees one face at a time, never a vector of them, so it may branch on a value.
namespace steadfast {

/// Lists of names are separated by spaces.
struct ConditionTraits {
  std::string_view name, help;
  struct {
    std::string_view gas, incompressible;
  } keys{};                       ///< the values that it takes for each fluid
  std::string_view map_names{};   ///< how its names in a neutral map file begin; the longest match of all wins
  std::string_view cgns_names{};  ///< the types of CGNS that are read as this one; the first is written
  struct {
    std::string_view name, wording;
  } valued{};  ///< one of those names that stands for values which are not read, and how a case gives them

  bool is_wall = false;      ///< the forces on it count
  bool no_slip = false;      ///< in viscous flow
  bool is_symmetry = false;  ///< its ghost cells are the mirror images of the cells inside
  bool is_axis = false;
  bool is_connection = false;
  bool is_far_field = false;
  bool is_inlet = false;
  bool is_outlet = false;
  bool fixes_pressure = false;  ///< it sets the level of pressure; so does any inlet of a gas
  bool is_free = false;         ///< the flow crosses it, and it imposes nothing

  bool is_slip_wall() const { return is_wall && !no_slip; }
  static std::span<const ConditionTraits> of_all();
};
using Condition = Choice<ConditionTraits>;

enum class Profile { uniform, parabolic, hiemenz };

/// Ratios to the free stream's static values. What is unset is the free stream's own.
struct ConditionValues {
  std::optional<double> speed;              ///< wall: along the rising index; incompressible inflow and state
  std::optional<double> temperature;        ///< wall (unset: adiabatic), inflow and state
  std::optional<double> heat_flux;          ///< wall: into it, over the free stream's density times its speed cubed
  std::optional<double> mass_flow;          ///< outflow: over the free stream's density times its speed
  std::optional<double> mass_flux;          ///< inflow: the same for a unit of area across its direction
  std::optional<double> pressure;           ///< outflow, inflow and state; incompressible: the gauge pressure itself
  std::optional<double> total_pressure;     ///< inflow
  std::optional<double> total_temperature;  ///< inflow
  std::optional<double> mach;               ///< inflow and state
  std::optional<double> angle;              ///< inflow and state: degrees from the x axis
  Profile profile = Profile::uniform;       ///< incompressible inflow; `hiemenz` on an outflow too

  bool is_same_parabola(const ConditionValues& other) const {
    return profile == Profile::parabolic && other.profile == profile && other.speed == speed && other.angle == angle;
  }
};

/// A boundary face, as its condition sees it.
struct BoundarySite {
  ConditionValues values;
  Point centre;
  Direction<double> normal;  ///< out of the domain
  Point tangent;             ///< of unit length, along the rising index
  double depth;              ///< to the centre of the first cell
  State<double> outer;       ///< the state that the values describe
  bool has_back_pressure;    ///< an outflow has none if it is given none, and only lets a supersonic stream out
  bool ends_duct = false;
};

/// What the solution brings to a boundary face.
template <class T>
struct Interior {
  State<T> w;       ///< extrapolated to the face
  State<T> cell;    ///< of the first cell
  T circulation;    ///< round the walls; zero without the point vortex
  T back_pressure;  ///< that of `outer`, or the one that gives an outflow its mass flow
};

}  // namespace steadfast
