#pragma once

#include <optional>
#include <string_view>

#include "mesh/generate/airfoil/coordinates.hpp"

namespace steadfast {

/// The four- or five-digit section of a name such as "naca2412" or "NACA 23012"; nothing if the text is not "naca" and
/// digits. Throws InputError if the digits name no section.
std::optional<AirfoilPoints> naca_points(std::string_view name);

}  // namespace steadfast
