#pragma once

#include "solve/continuation/path.hpp"

namespace steadfast {

/// Follows a path in the angle to the solution with this lift, within `tolerance`. If the lift is out of reach, the
/// path ends at the solution that came nearest.
std::optional<Ending> find_lift(Path& path, double lift, double tolerance, const Corrector& corrector);

/// The corrector of the solution that such a search starts from.
Corrector before_lift_search(Corrector corrector);

}  // namespace steadfast
