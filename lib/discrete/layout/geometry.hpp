#pragma once

#include "config/case.hpp"
#include "core/aligned.hpp"
#include "discrete/layout/atlas.hpp"
#include "discrete/layout/planes.hpp"

namespace steadfast {

/// The metric planes of a box, as many as the model reads.
AlignedVector<double> make_metrics(const Atlas& atlas, const Box& box, const Frame& frame, const Case& setup);

}  // namespace steadfast
