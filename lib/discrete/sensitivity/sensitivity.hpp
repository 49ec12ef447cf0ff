#pragma once

#include "discrete/sensitivity/lagrangian.hpp"

// The derivative by the nodes is a chain of two. The Lagrangian's derivatives by the metrics are central differences,
// each with a step that suits its metric. Those of the metrics by the nodes are exact. Differences in the nodes
// themselves would fail in a thin cell, where any step is too long for the shear or too short for the pressure.
namespace steadfast {

/// Of a metric's size.
inline constexpr double metric_step = 1e-7;

/// By each metric, laid out as the geometry's planes are.
std::vector<double> slopes_by_metrics(Lagrangian& lagrangian);

/// By the numbers of each boundary face.
std::vector<FaceShape<double>> slopes_by_faces(Lagrangian& lagrangian);

/// By the x and y of each node of the whole grid, on every rank. The Lagrangian's couplings are localised.
std::vector<Grid> slopes_by_nodes(Lagrangian& lagrangian, const Domain& domain);

}  // namespace steadfast
