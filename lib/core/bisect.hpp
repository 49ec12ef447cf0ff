#pragma once

#include <functional>

namespace steadfast {

/// Where a rising function crosses zero in [low, high], to round-off; the nearer end if it does not.
double bisect(double low, double high, const std::function<double(double)>& rising);

}  // namespace steadfast
