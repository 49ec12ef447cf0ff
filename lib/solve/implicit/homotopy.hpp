#pragma once

#include <memory>

#include "solve/control/stepper.hpp"

namespace steadfast {

/// Roe's flux does not damp the layers that slide along a grid line. In inviscid flow on a grid made for a boundary
/// layer, they defeat Newton's method from afar. For those cases this wraps the stepper
/// in a homotopy that starts with the convected waves damped, and takes the damping away. The residual that it
/// reports is always the case's own. Any other case gets its stepper back.
std::unique_ptr<Stepper> eased(Problem& problem, std::unique_ptr<Stepper> stepper);

}  // namespace steadfast
