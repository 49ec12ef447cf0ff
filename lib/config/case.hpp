#pragma once

#include <array>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "config/mesh_settings.hpp"
#include "config/solver_settings.hpp"
#include "physics/flux/flux.hpp"
#include "physics/turbulence/model.hpp"

namespace steadfast {

enum class Fluid { compressible, incompressible };
enum class FlowGeometry { planar, axisymmetric };
enum class ViscosityLaw { sutherland, constant };
enum class ViscousTerms { full, thin_layer };

/// A value, or `auto` where there is none.
template <class T>
struct OrAuto {
  std::optional<T> given;
  bool operator==(const OrAuto&) const = default;
};

enum class Transition { none, free };

/// A place on each surface of an airfoil, as x/c.
struct SurfacePair {
  std::optional<double> upper, lower;
};

struct FlowSettings {
  Fluid fluid = Fluid::compressible;
  Model model;
  bool model_is_given = false;
  std::optional<FlowGeometry> geometry;  ///< unset: planar, unless the grid is one of revolution
  std::optional<double> mach;            ///< required to solve a compressible flow
  double alpha = 0;                      ///< degrees
  std::optional<double> reynolds;        ///< per unit grid length; required by the viscous models
  std::optional<double> lift;            ///< the angle is found that gives this lift coefficient
  double temperature = 300;              ///< K
  ViscosityLaw viscosity = ViscosityLaw::sutherland;
  double prandtl = 0.72;
  TurbulenceSettings turbulence;
  Transition transition = Transition::none;
  SurfacePair trips;
  double mass_flow_share = 1;  ///< of what the outflows are given; it is no option, since only a start changes it

  bool is_axisymmetric() const { return geometry == FlowGeometry::axisymmetric; }
  /// `model`, or with free transition its namesake that predicts that, if it has one.
  Model solved_model() const {
    for (const Model other : Model::all())
      if (transition == Transition::free && other->name == model->name && other->predicts_transition) return other;
    return model;
  }
};

/// What is unset follows the body, once there is a grid.
struct ReferenceSettings {
  std::optional<double> length, x, y;
  /// The quarter chord of a body in an open stream, where the point vortex belongs. It is no option.
  std::optional<Point> lifting_body;

  double size() const { return length.value_or(1); }
  Point centre() const { return {x.value_or(0.25), y.value_or(0)}; }
};

struct SchemeSettings {
  Flux flux;
  int order = 2;
  int turbulence_order = 2;
  double kappa = 1.0 / 3;
  OrAuto<Limiter> limiter;
  double limiter_threshold = 0.03;  ///< differences well below this, over the stream's speed, are not limited
  double entropy_fix = 0.1;         ///< width of the fix on the acoustic waves, over the speed of sound
  double convective_fix = 0;  ///< added to the speed of the convected waves in Roe's flux, over the stream's speed
  bool shock_fix = true;
  OrAuto<bool> low_mach;
  double second_difference = 0.5;       ///< dissipation of the central flux at shocks
  double fourth_difference = 1.0 / 64;  ///< its background dissipation
  ViscousTerms viscous = ViscousTerms::full;
  OrAuto<bool> point_vortex;

  /// How many cells on each side of a face its inviscid flux reads.
  int reach() const { return order == 1 && flux->upwind ? 1 : 2; }
};

struct OutputSettings {
  std::filesystem::path directory;
  std::filesystem::path grid;
  bool cgns = false;
  double checkpoint_seconds = 300;

  /// A command line always has a directory. A program or a sweep takes it away, and then no file is written.
  bool has_files() const { return !directory.empty(); }
};

struct StabilitySettings {
  std::optional<double> max_omega;  ///< unset: what the body and its separated flow call for
  int modes = 4;
};

/// The section [optimize]. Lengths are in chords.
struct OptimizeSettings {
  std::optional<double> min_cm, max_cm;
  double min_area = 1;  ///< as a ratio to the first section's
  std::optional<double> min_thickness, max_thickness;
  double min_local_thickness = 0.25;  ///< as a ratio to the first section's
  std::string conditions;
  int variables = 12;  ///< of each side
  double tolerance = 1e-3;
  int max_iterations = 100;
};

/// All that the residual and the forces depend on, besides the grid and its conditions.
struct FlowDefinition {
  FlowSettings flow;
  ReferenceSettings reference;
  SchemeSettings scheme;
};

/// What a case says of one side of a block.
struct SideText {
  std::string text;
  std::filesystem::path folder{};  ///< from which the files named there are found
};

/// Everything that the case file and the command line say.
struct Case : FlowDefinition {
  std::string name;
  MeshSettings mesh;
  std::array<std::string, 4> boundary;  ///< the text of imin, imax, jmin and jmax; empty where not given
  std::array<std::filesystem::path, 4> boundary_folders;  ///< from which the files named there are found
  /// The same for the blocks of the file, each under its number from 1 or the name of its zone.
  std::map<std::string, std::array<SideText, 4>> block_boundary;
  SolverSettings solver;
  TimeSettings time;
  OutputSettings output;
  std::vector<std::filesystem::path> inputs;  ///< every file that the user named to be read, but for profiles
  StabilitySettings stability;
  OptimizeSettings optimize;
};

/// What a polar varies: the angle in degrees, the Mach number, the Reynolds number or the lift.
enum class Parameter { alpha, mach, reynolds, lift };

}  // namespace steadfast
