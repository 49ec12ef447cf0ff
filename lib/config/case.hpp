#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>

#include "config/mesh_settings.hpp"
#include "config/solver_settings.hpp"

namespace steadfast {

enum class Fluid { compressible, incompressible };
enum class Model { euler, laminar, spalart_allmaras };
enum class ViscosityLaw { sutherland, constant };
enum class FluxKind { roe, van_leer, central };
enum class LimiterKind { automatic, none, van_albada, koren };
enum class ViscousTerms { full, thin_layer };

struct FlowSettings {
  Fluid fluid = Fluid::compressible;
  Model model = Model::euler;
  std::optional<double> mach;      ///< required to solve a compressible flow
  double alpha = 0;                ///< degrees
  std::optional<double> reynolds;  ///< per unit grid length; required by the viscous models
  std::optional<double> lift;      ///< the angle is found that gives this lift coefficient
  double temperature = 300;        ///< K
  ViscosityLaw viscosity = ViscosityLaw::sutherland;
  double prandtl = 0.72;
  double nu_tilde = 3;  ///< Spalart-Allmaras variable of the free stream, over its laminar viscosity
};

struct ReferenceSettings {
  double length = 1;
  double x = 0.25;
  double y = 0;
};

struct SchemeSettings {
  FluxKind flux = FluxKind::roe;
  int order = 2;
  double kappa = 1.0 / 3;
  LimiterKind limiter = LimiterKind::automatic;
  double limiter_threshold = 0.03;  ///< differences well below this, over the stream's speed, are not limited
  double entropy_fix = 0.1;         ///< width of the fix on the acoustic waves, over the speed of sound
  double convective_fix = 0;       ///< added to the speed of the convected waves in Roe's flux, over the stream's speed
  double second_difference = 0.5;  ///< dissipation of the central flux at shocks
  double fourth_difference = 1.0 / 64;  ///< its background dissipation
  ViscousTerms viscous = ViscousTerms::full;
  bool point_vortex = false;
};

struct OutputSettings {
  std::filesystem::path directory;
  std::filesystem::path grid;
  bool cgns = false;
  double checkpoint_seconds = 300;
};

/// Everything that the case file and the command line say.
struct Case {
  std::string name;
  MeshSettings mesh;
  FlowSettings flow;
  ReferenceSettings reference;
  std::array<std::string, 4> boundary;  ///< the text of imin, imax, jmin and jmax; empty where not given
  SchemeSettings scheme;
  SolverSettings solver;
  TimeSettings time;
  OutputSettings output;
};

}  // namespace steadfast
