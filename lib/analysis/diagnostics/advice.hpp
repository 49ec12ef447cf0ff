#pragma once

#include "solve/problem.hpp"

namespace steadfast {

/// The reason of a steady run that is unlikely to converge in more steps, with what to try next. Any other is returned
/// as it is. Collective.
std::string with_advice(const Ending& ending, const Problem& problem, double residual, bool was_cold);

}  // namespace steadfast
